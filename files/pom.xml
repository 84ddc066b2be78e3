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

  <artifactId>dicut-files</artifactId>
  <description>Reads graph files, and runs the passes straight over one.</description>

  <dependencies>
    <dependency>
      <groupId>io.dicut</groupId>
      <artifactId>dicut-warnings</artifactId>
    </dependency>
    <dependency>
      <groupId>io.dicut</groupId>
      <artifactId>dicut-sketch</artifactId>
    </dependency>
    <dependency>
      <groupId>io.dicut</groupId>
      <artifactId>dicut-rows</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.luben</groupId>
      <artifactId>zstd-jni</artifactId>
      <!-- The version that kafka-clients brings. -->
      <version>1.5.7-17</version>
    </dependency>
    <dependency>
      <groupId>commons-io</groupId>
      <artifactId>commons-io</artifactId>
      <version>2.20.0</version>
    </dependency>
    <dependency>
      <groupId>org.tukaani</groupId>
      <artifactId>xz</artifactId>
    </dependency>
    <dependency>
      <!-- Apache Parquet, with stand-ins for the few Hadoop classes that it refers to. -->
      <groupId>blue.strategic.parquet</groupId>
      <artifactId>parquet-floor</artifactId>
      <version>2.3</version>
    </dependency>
    <dependency>
      <!-- An independent writer of Parquet. -->
      <groupId>org.duckdb</groupId>
      <artifactId>duckdb_jdbc</artifactId>
      <version>1.5.6.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
