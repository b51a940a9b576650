package io.fregmice.system;

import io.fregmice.testing.Command;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A Spark distribution assembled from Maven artifacts, which talks on loopback only. */
record SparkHome(Path home, String scala) {
  static SparkHome of(Path folder, String jars, String scala) throws IOException {
    Path home = Files.createDirectories(folder.resolve("spark-" + scala));
    Files.createSymbolicLink(home.resolve("jars"), Launched.absolute(jars));
    Files.createFile(home.resolve("RELEASE"));
    return new SparkHome(home, scala);
  }

  Launched start(String mainClass, Object... words) throws IOException {
    return Launched.start(
        home,
        Map.of(
            "SPARK_HOME",
            home.toString(),
            "SPARK_SCALA_VERSION",
            scala,
            "JAVA_HOME",
            System.getProperty("java.home")),
        Launched.JAVA,
        "@" + Launched.absolute("conf/java.options"),
        "-Xmx1g",
        "-Dspark.master.rest.enabled=false",
        "-cp",
        home + "/jars/*",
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
