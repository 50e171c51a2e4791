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

  <artifactId>runline-compiler</artifactId>
  <description>The embedded toolchain, on LLVM.</description>

  <properties>
    <!-- Bundle and the llvm package name this release's files and symbols; their tests fail when it changes. -->
    <llvm.version>20.1.7-1.5.12</llvm.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>llvm</artifactId>
      <version>${llvm.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>linux-x86_64</id>
      <activation>
        <os>
          <name>linux</name>
          <arch>amd64</arch>
        </os>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>llvm</artifactId>
          <version>${llvm.version}</version>
          <classifier>linux-x86_64</classifier>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>linux-arm64</id>
      <activation>
        <os>
          <name>linux</name>
          <arch>aarch64</arch>
        </os>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>llvm</artifactId>
          <version>${llvm.version}</version>
          <classifier>linux-arm64</classifier>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
