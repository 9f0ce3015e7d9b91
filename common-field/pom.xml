<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.infocommit</groupId>
    <artifactId>infocommit-parent</artifactId>
    <version>2.0.0</version>
  </parent>

  <artifactId>common-field</artifactId>
  <description>Prime fields, vectors, matrices, the kernels and the number-theoretic transform.</description>

  <properties>
    <unit.jvm>${test.jvm.vector} -XX:+UseSerialGC</unit.jvm>
    <!-- Every module that is left waits for this one, so its tests take both cores. -->
    <unit.parallel>true</unit.parallel>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.quicktheories</groupId>
      <artifactId>quicktheories</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-modules=jdk.incubator.vector</arg>
          </compilerArgs>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>long</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <!-- The kernels again at AVX2's width. The first run has the processor's own. -->
              <execution>
                <id>256-bit-vectors</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <argLine>@{coverage.agent} ${test.jvm.args} ${unit.jvm} -XX:MaxVectorSize=32</argLine>
                  <includes>
                    <include>**/KernelTest.java</include>
                  </includes>
                  <reportNameSuffix>256</reportNameSuffix>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
