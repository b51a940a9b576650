package io.fregmice.system;

import static java.net.http.HttpRequest.BodyPublishers.ofString;
import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.testing.Tables;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;

/** S3Proxy on loopback, with its objects in memory. It answers only requests signed by its keys. */
record S3Server(Launched process, String endpoint) implements AutoCloseable {
  private static final String ID = "dummy-id";
  private static final String KEY = "dummy-key";

  static S3Server start(Path folder) throws IOException {
    String endpoint = "http://127.0.0.1:" + SparkHome.freePort();
    Path settings =
        Tables.write(
            folder.resolve("s3proxy.conf"),
            String.join(
                "\n",
                "s3proxy.endpoint=" + endpoint,
                "s3proxy.authorization=aws-v2-or-v4",
                "s3proxy.identity=" + ID,
                "s3proxy.credential=" + KEY,
                "s3proxy.ignore-unknown-headers=true",
                "jclouds.provider=transient",
                "jclouds.identity=unused",
                "jclouds.credential=unused"));
    Launched process =
        Launched.start(
            folder,
            Map.of(),
            Launched.JAVA,
            SparkHome.BRIEF,
            "-jar",
            Launched.absolute("target/connectors/server/s3proxy-jar-with-dependencies.jar"),
            "--properties",
            settings);
    process.await(() -> process.output().contains("Started Server"));
    return new S3Server(process, endpoint);
  }

  /** States the one endpoint, region and source of keys, so that s3a looks for no others. */
  List<String> sparkOptions() {
    return Stream.of(
            "endpoint=" + endpoint,
            "endpoint.region=us-east-1",
            "cross.region.access.enabled=false",
            "path.style.access=true",
            "connection.ssl.enabled=false",
            "aws.credentials.provider=org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            "access.key=" + ID,
            "secret.key=" + KEY)
        .flatMap(setting -> Stream.of("--conf", "spark.hadoop.fs.s3a." + setting))
        .toList();
  }

  /** Sends a request with a version 2 signature, and returns the answer's body. */
  String send(String method, String path, String body) throws IOException, InterruptedException {
    String date = DateTimeFormatter.RFC_1123_DATE_TIME.format(ZonedDateTime.now(ZoneOffset.UTC));
    byte[] signature =
        new HmacUtils(HmacAlgorithms.HMAC_SHA_1, KEY)
            .hmac(method + "\n\n\n\nx-amz-date:" + date + "\n" + path);
    HttpResponse<String> answer =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .build()
            .send(
                HttpRequest.newBuilder(URI.create(endpoint + path))
                    .method(method, ofString(body))
                    .header("x-amz-date", date)
                    .header(
                        "Authorization",
                        "AWS " + ID + ":" + Base64.getEncoder().encodeToString(signature))
                    .build(),
                HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return answer.body();
  }

  @Override
  public void close() {
    process.close();
  }
}
