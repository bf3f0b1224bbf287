<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.dcadmm</groupId>
    <artifactId>dcadmm-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>dcadmm-cluster</artifactId>
  <description>The same agents across hosts, on Apache Pekko.</description>

  <properties>
    <pekko.version>1.7.0</pekko.version>
    <left.out>faults</left.out>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.dcadmm</groupId>
      <artifactId>dcadmm-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.pekko</groupId>
      <artifactId>pekko-stream_2.13</artifactId>
      <version>${pekko.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.pekko</groupId>
      <artifactId>pekko-slf4j_2.13</artifactId>
      <version>${pekko.version}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.dcadmm</groupId>
      <artifactId>dcadmm-consensus</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.dcadmm</groupId>
      <artifactId>dcadmm-problems</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <filtering>true</filtering>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <excludedGroups>${left.out}</excludedGroups>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Adds the long fault runs. -->
    <profile>
      <id>faults</id>
      <properties>
        <left.out>nothing</left.out>
      </properties>
    </profile>
  </profiles>
</project>
