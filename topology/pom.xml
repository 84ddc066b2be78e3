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

  <artifactId>dicut-topology</artifactId>
  <description>The phases, their stores, the control protocol and the coordinator.</description>

  <dependencies>
    <dependency>
      <groupId>io.dicut</groupId>
      <artifactId>dicut-warnings</artifactId>
    </dependency>
    <dependency>
      <groupId>io.dicut</groupId>
      <artifactId>dicut-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>io.dicut</groupId>
      <artifactId>dicut-serdes</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-streams</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-streams-test-utils</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
