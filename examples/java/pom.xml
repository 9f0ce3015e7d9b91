<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.infocommit</groupId>
    <artifactId>infocommit-parent</artifactId>
    <version>2.0.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>java-example</artifactId>
  <description>A program that uses the client library.</description>

  <dependencies>
    <dependency>
      <groupId>io.infocommit</groupId>
      <artifactId>verifier-client</artifactId>
    </dependency>
  </dependencies>
</project>
