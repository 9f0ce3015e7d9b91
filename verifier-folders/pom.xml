<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.infocommit</groupId>
    <artifactId>infocommit-parent</artifactId>
    <version>2.0.0</version>
  </parent>

  <artifactId>verifier-folders</artifactId>
  <description>Keeps a folder in audited storage, as a list of ZIP files.</description>

  <dependencies>
    <dependency>
      <groupId>io.infocommit</groupId>
      <artifactId>verifier-client</artifactId>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer-junit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
