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
  <artifactId>dcadmm-fuzz</artifactId>
  <description>Jazzer on every parser. Built only with -Pfuzz.</description>

  <properties>
    <fuzz.targets>all</fuzz.targets>
    <fuzz.seconds>45</fuzz.seconds>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <japicmp.skip>true</japicmp.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.dcadmm</groupId>
      <artifactId>dcadmm-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <version>0.30.0</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <arguments>
                <argument>-cp</argument>
                <classpath/>
                <argument>org.dcadmm.fuzz.Campaign</argument>
                <argument>${project.basedir}/..</argument>
                <argument>${project.build.directory}/fuzz</argument>
                <argument>${fuzz.targets}</argument>
                <argument>${fuzz.seconds}</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
