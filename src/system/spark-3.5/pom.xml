<?xml version="1.0" encoding="UTF-8"?>
<!-- Assembles the oldest supported Spark from its Maven artifacts, for the system tests. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.fregmice</groupId>
  <artifactId>spark-3.5</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.12</artifactId>
      <version>3.5.10</version>
    </dependency>
  </dependencies>
  <build>
    <defaultGoal>dependency:copy-dependencies</defaultGoal>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <outputDirectory>${project.basedir}/../../../target/spark-3.5</outputDirectory>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
