package io.fregmice.system;

import io.fregmice.testing.Command;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A Spark distribution assembled from Maven artifacts, which talks on loopback only. */
record SparkHome(Path home, String scala, List<String> jars) {
  /** A process that lives for seconds would spend most of them in the optimising compiler. */
  static final String BRIEF = "-XX:TieredStopAtLevel=1";

  /** Takes the folder of Spark's own jars, then those of any connectors. */
  static SparkHome of(Path folder, String scala, String... libraries) throws IOException {
    Path home = Files.createDirectories(folder.resolve("spark-" + scala));
    Files.createSymbolicLink(home.resolve("jars"), Launched.absolute(libraries[0]));
    Files.createDirectory(home.resolve("conf"));
    Files.createFile(home.resolve("RELEASE"));
    return new SparkHome(
        home, scala, Stream.of(libraries).map(jars -> Launched.absolute(jars) + "/*").toList());
  }

  /** Returns the folder for Hadoop's site files. */
  Path settings() {
    return home.resolve("conf");
  }

  Launched start(String mainClass, Object... words) throws IOException {
    return Launched.start(
        home,
        Map.of(
            "SPARK_HOME",
            home.toString(),
            "SPARK_SCALA_VERSION",
            scala,
            "HADOOP_CONF_DIR",
            settings().toString(),
            "JAVA_HOME",
            System.getProperty("java.home")),
        Launched.JAVA,
        "@" + Launched.absolute("conf/java.options"),
        "-Xmx1g",
        BRIEF,
        "-Dspark.master.rest.enabled=false",
        "-cp",
        settings() + ":" + String.join(":", jars),
        mainClass,
        Command.words(words));
  }

  Launched submit(List<?> options, Object... arguments) throws IOException {
    return start(
        "org.apache.spark.deploy.SparkSubmit",
        "--conf",
        "spark.ui.enabled=false",
        options,
        Launched.absolute("target/fregmice.jar"),
        Command.words(arguments));
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
