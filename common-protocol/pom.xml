<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.infocommit</groupId>
    <artifactId>infocommit-parent</artifactId>
    <version>2.0.0</version>
  </parent>

  <artifactId>common-protocol</artifactId>
  <description>Terms, bounds, Commit, Eval, Verify, Recovery, pins and encodings, with no I/O.</description>

  <properties>
    <unit.jvm>${test.jvm.vector} -XX:+UseSerialGC</unit.jvm>
    <!-- Every module that is left waits for this one, so its tests take both cores. -->
    <unit.parallel>true</unit.parallel>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.infocommit</groupId>
      <artifactId>common-field</artifactId>
    </dependency>
    <dependency>
      <groupId>org.quicktheories</groupId>
      <artifactId>quicktheories</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <!-- The known answers again without the incubator module, as a verifier runs. -->
          <execution>
            <id>scalar-kernel</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>@{coverage.agent} ${test.jvm.scalar}</argLine>
              <includes>
                <include>**/KnownAnswersTest.java</include>
              </includes>
              <reportNameSuffix>scalar</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
