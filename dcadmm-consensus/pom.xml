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
  <artifactId>dcadmm-consensus</artifactId>
  <description>Ways to average vectors over a directed network.</description>

  <dependencies>
    <dependency>
      <groupId>org.dcadmm</groupId>
      <artifactId>dcadmm-api</artifactId>
    </dependency>
  </dependencies>
</project>
