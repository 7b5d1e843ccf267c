<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.skua</groupId>
    <artifactId>skua-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>skua-planner</artifactId>
  <description>Pool sizes for a recorded or a described service.</description>

  <dependencies>
    <dependency>
      <groupId>dev.skua</groupId>
      <artifactId>skua-experiment</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.skua</groupId>
      <artifactId>skua-simulator</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
