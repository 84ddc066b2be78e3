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

  <artifactId>dicut-rows</artifactId>
  <description>One reading of a row for files and topics: the change that it makes, and the doubts about it.</description>

  <dependencies>
    <dependency>
      <groupId>io.dicut</groupId>
      <artifactId>dicut-warnings</artifactId>
    </dependency>
    <dependency>
      <groupId>com.dynatrace.hash4j</groupId>
      <artifactId>hash4j</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
