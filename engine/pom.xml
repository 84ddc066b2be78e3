<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.dicut</groupId>
    <artifactId>dicut-parent</artifactId>
    <version>0.4.0</version>
  </parent>

  <artifactId>dicut-engine</artifactId>
  <description>The live engine: ids, windows, repairs and alerts. It knows no Kafka.</description>

  <dependencies>
    <dependency>
      <groupId>io.dicut</groupId>
      <artifactId>dicut-sketch</artifactId>
    </dependency>
  </dependencies>
</project>
