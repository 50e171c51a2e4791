<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.runline</groupId>
    <artifactId>runline-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>runline-cli</artifactId>
  <description>The commands and the nightly sequence.</description>

  <dependencies>
    <dependency>
      <groupId>dev.runline</groupId>
      <artifactId>runline-compiler</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.runline</groupId>
      <artifactId>runline-reports</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
