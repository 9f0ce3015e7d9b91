<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.infocommit</groupId>
  <artifactId>infocommit-parent</artifactId>
  <version>2.0.0</version>
  <packaging>pom</packaging>
  <description>A polynomial commitment service whose guarantees hold against unlimited computing power.</description>

  <modules>
    <module>common-field</module>
    <module>common-protocol</module>
    <module>scheme</module>
    <module>common-input</module>
    <module>proto</module>
    <module>common-party</module>
    <module>common-server</module>
    <module>initializer-server</module>
    <module>prover-server</module>
    <module>verifier-client</module>
    <module>verifier-folders</module>
    <module>cli</module>
    <module>examples/java</module>
    <module>integration-tests</module>
  </modules>

  <properties>
    <maven.compiler.release>25</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <grpc.version>1.85.1</grpc.version>
    <!-- The one that gRPC brings. Code that is built against it runs on protobuf 4 too, but not the other way round. -->
    <protobuf.version>3.25.9</protobuf.version>
    <java.executable>${java.home}/bin/java</java.executable>
    <test.jvm.args>--enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow -XX:+EnableDynamicAgentLoading</test.jvm.args>
    <!-- Most tests end before the optimising compiler has paid for itself. The vector kernel is unusable without it. -->
    <test.jvm.scalar>-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m -XX:+UseSerialGC</test.jvm.scalar>
    <test.jvm.vector>--add-modules=jdk.incubator.vector</test.jvm.vector>
    <unit.jvm>${test.jvm.scalar}</unit.jvm>
    <!-- Whether two classes of unit tests run at once, in one JVM. -->
    <unit.parallel>false</unit.parallel>
    <integration.jvm>${test.jvm.scalar}</integration.jvm>
    <!-- How many classes of integration tests run at once.
         Threads share what the JVM has compiled, and a third fills the others' waits. -->
    <integration.threads>3</integration.threads>
    <integration.processes>1</integration.processes>
    <!-- JaCoCo sets this, in the coverage profile. -->
    <coverage.agent/>
    <!-- Jazzer replays its corpus without its agent, which takes longer to start than the replay does. -->
    <jazzer.hooks>false</jazzer.hooks>
    <infocommit.effort>quick</infocommit.effort>
    <!-- Whether unit tests take their larger sizes. -->
    <infocommit.long>false</infocommit.long>
    <error-prone>-Xplugin:ErrorProne -XepExcludedPaths:.*/generated-(test-)?sources/.*</error-prone>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.grpc</groupId>
        <artifactId>grpc-bom</artifactId>
        <version>${grpc.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>6.1.3</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>io.prometheus</groupId>
        <artifactId>prometheus-metrics-bom</artifactId>
        <version>1.10.0</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>common-field</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>common-protocol</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>scheme</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>verifier-folders</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>common-input</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>proto</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>common-party</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>common-server</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>initializer-server</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>prover-server</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>verifier-client</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.infocommit</groupId>
        <artifactId>cli</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>com.google.protobuf</groupId>
        <artifactId>protobuf-java</artifactId>
        <version>${protobuf.version}</version>
      </dependency>
      <dependency>
        <groupId>org.slf4j</groupId>
        <artifactId>slf4j-api</artifactId>
        <version>2.0.20</version>
      </dependency>
      <dependency>
        <groupId>org.slf4j</groupId>
        <artifactId>jul-to-slf4j</artifactId>
        <version>2.0.20</version>
      </dependency>
      <dependency>
        <groupId>ch.qos.logback</groupId>
        <artifactId>logback-classic</artifactId>
        <version>1.6.8</version>
      </dependency>
      <dependency>
        <groupId>info.picocli</groupId>
        <artifactId>picocli</artifactId>
        <version>4.7.7</version>
      </dependency>
      <dependency>
        <groupId>me.tongfei</groupId>
        <artifactId>progressbar</artifactId>
        <version>0.10.2</version>
      </dependency>
      <dependency>
        <groupId>org.knowm.xchart</groupId>
        <artifactId>xchart</artifactId>
        <version>3.8.8</version>
        <exclusions>
          <!-- These write PDF and GIF. -->
          <exclusion>
            <groupId>de.rototor.pdfbox</groupId>
            <artifactId>graphics2d</artifactId>
          </exclusion>
          <exclusion>
            <groupId>com.madgag</groupId>
            <artifactId>animated-gif-lib</artifactId>
          </exclusion>
        </exclusions>
      </dependency>
      <dependency>
        <groupId>de.erichseifert.vectorgraphics2d</groupId>
        <artifactId>VectorGraphics2D</artifactId>
        <version>0.13</version>
      </dependency>
      <dependency>
        <groupId>org.bouncycastle</groupId>
        <artifactId>bcprov-jdk18on</artifactId>
        <version>1.87</version>
      </dependency>
      <dependency>
        <groupId>org.bouncycastle</groupId>
        <artifactId>bcpkix-jdk18on</artifactId>
        <version>1.87</version>
      </dependency>
      <dependency>
        <groupId>com.zaxxer</groupId>
        <artifactId>HikariCP</artifactId>
        <version>7.1.0</version>
      </dependency>
      <dependency>
        <groupId>org.xerial</groupId>
        <artifactId>sqlite-jdbc</artifactId>
        <version>3.54.1.0</version>
      </dependency>
      <dependency>
        <groupId>org.postgresql</groupId>
        <artifactId>postgresql</artifactId>
        <version>42.7.15</version>
      </dependency>
      <dependency>
        <groupId>com.fasterxml.jackson.core</groupId>
        <artifactId>jackson-core</artifactId>
        <version>2.23.0</version>
      </dependency>
      <dependency>
        <groupId>de.siegmar</groupId>
        <artifactId>fastcsv</artifactId>
        <version>4.4.0</version>
      </dependency>
      <dependency>
        <groupId>org.quicktheories</groupId>
        <artifactId>quicktheories</artifactId>
        <version>0.26</version>
      </dependency>
      <dependency>
        <groupId>com.tngtech.archunit</groupId>
        <artifactId>archunit</artifactId>
        <version>1.5.1</version>
      </dependency>
      <dependency>
        <groupId>com.code-intelligence</groupId>
        <artifactId>jazzer-junit</artifactId>
        <version>0.30.0</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <version>3.6.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-assembly-plugin</artifactId>
          <version>3.8.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-enforcer-plugin</artifactId>
          <version>3.7.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.5.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-javadoc-plugin</artifactId>
          <version>3.12.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-source-plugin</artifactId>
          <version>3.3.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.16.0</version>
          <configuration>
            <compilerArgs>
              <arg>-Xlint:all,-incubating,-path,-processing,-serial</arg>
              <!-- Without a class for each package-info.java, Maven finds every module stale on every build. -->
              <arg>-Xpkginfo:always</arg>
            </compilerArgs>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.6.1</version>
          <configuration>
            <argLine>@{coverage.agent} ${test.jvm.args} ${unit.jvm} -Djazzer.hooks=${jazzer.hooks}</argLine>
            <systemPropertyVariables>
              <infocommit.long>${infocommit.long}</infocommit.long>
            </systemPropertyVariables>
            <properties>
              <configurationParameters>
                junit.jupiter.execution.parallel.enabled = ${unit.parallel}
                junit.jupiter.execution.parallel.mode.classes.default = concurrent
                junit.jupiter.execution.parallel.config.executor-service = worker_thread_pool
                junit.jupiter.execution.parallel.config.strategy = fixed
                junit.jupiter.execution.parallel.config.fixed.parallelism = 2
                junit.jupiter.execution.parallel.config.fixed.max-pool-size = 2
              </configurationParameters>
            </properties>
            <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-failsafe-plugin</artifactId>
          <version>3.6.1</version>
          <configuration>
            <argLine>@{coverage.agent} ${test.jvm.args} ${integration.jvm}</argLine>
            <forkCount>${integration.processes}</forkCount>
            <properties>
              <configurationParameters>
                junit.jupiter.execution.parallel.enabled = true
                junit.jupiter.execution.parallel.mode.classes.default = concurrent
                junit.jupiter.execution.parallel.config.executor-service = worker_thread_pool
                junit.jupiter.execution.parallel.config.strategy = fixed
                junit.jupiter.execution.parallel.config.fixed.parallelism = ${integration.threads}
                junit.jupiter.execution.parallel.config.fixed.max-pool-size = ${integration.threads}
              </configurationParameters>
            </properties>
            <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- When Maven runs on an older Java, it finds a JDK 25, and starts that one's javac for each module. -->
    <profile>
      <id>older-java</id>
      <activation>
        <jdk>(,25)</jdk>
      </activation>
      <properties>
        <!-- exec:exec looks for it in the toolchain. -->
        <java.executable>java</java.executable>
      </properties>
      <build>
        <plugins>
          <!--
            Maven would warn at each module that this is not marked as thread-safe, so .mvn/jvm.config quiets that logger.
            Its search runs first for this parent, while nothing else is being built.
          -->
          <plugin>
            <artifactId>maven-toolchains-plugin</artifactId>
            <version>3.3.0</version>
            <executions>
              <execution>
                <goals>
                  <goal>select-jdk-toolchain</goal>
                </goals>
                <configuration>
                  <version>[25,)</version>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>-J-XX:TieredStopAtLevel=1</arg>
                <arg>-J-XX:+UseSerialGC</arg>
                <!-- The first javac leaves its parsed classes for the others, and Java remakes them if they do not fit. -->
                <arg>-J-XX:+AutoCreateSharedArchive</arg>
                <arg>-J-XX:SharedArchiveFile=${maven.multiModuleProjectDirectory}/.mvn/javac.jsa</arg>
                <arg>-J-Xlog:disable</arg>
              </compilerArgs>
              <fork>true</fork>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!--
      The formatter and Error Prone on all code, and NullAway on the source. They run inside Maven, so it must be on
      Java 25, with the exports in .mvn/jvm.config. -Dquick leaves them out, and `mvn spotless:apply` formats.
    -->
    <profile>
      <id>checks</id>
      <activation>
        <jdk>[25,)</jdk>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>-Werror</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.53.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <!-- picocli fills in the fields that carry its annotations. -->
                    <arg>${error-prone} -Xep:NullAway:ERROR -XepOpt:NullAway:OnlyNullMarked=true -XepOpt:NullAway:ExcludedFieldAnnotations=picocli.CommandLine</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${error-prone} -Xep:NullAway:OFF -XepOpt:NullAway:OnlyNullMarked=true</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.11.0</version>
            <configuration>
              <java>
                <includes>
                  <include>src/*/java/**/*.java</include>
                </includes>
                <palantirJavaFormat>
                  <version>2.103.0</version>
                </palantirJavaFormat>
                <removeUnusedImports/>
              </java>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Adds the tests that take minutes, larger sizes, Jazzer's bug detectors, and the vector kernel in the tests' own servers. -->
    <profile>
      <id>long</id>
      <properties>
        <infocommit.effort>long</infocommit.effort>
        <infocommit.long>true</infocommit.long>
        <integration.jvm>${test.jvm.vector}</integration.jvm>
        <!-- A test of load needs a process to itself. -->
        <integration.threads>1</integration.threads>
        <integration.processes>2</integration.processes>
        <jazzer.hooks>true</jazzer.hooks>
      </properties>
    </profile>
    <profile>
      <id>fuzz</id>
      <activation>
        <property>
          <name>env.JAZZER_FUZZ</name>
        </property>
      </activation>
      <properties>
        <unit.jvm>${test.jvm.vector}</unit.jvm>
        <jazzer.hooks>true</jazzer.hooks>
      </properties>
    </profile>
    <profile>
      <id>benchmarks</id>
      <modules>
        <module>benchmarks</module>
      </modules>
    </profile>
    <!-- Records what each module's tests run. The profile of this name in integration-tests adds it all up. -->
    <profile>
      <id>coverage</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.jacoco</groupId>
            <artifactId>jacoco-maven-plugin</artifactId>
            <version>0.8.16</version>
            <executions>
              <execution>
                <id>agent</id>
                <goals>
                  <goal>prepare-agent</goal>
                </goals>
                <configuration>
                  <propertyName>coverage.agent</propertyName>
                  <includes>
                    <include>io.infocommit.internal.*</include>
                    <include>io.infocommit.verifier.*</include>
                    <include>io.infocommit.scheme.*</include>
                  </includes>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
