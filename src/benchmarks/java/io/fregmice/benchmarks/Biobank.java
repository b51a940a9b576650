package io.fregmice.benchmarks;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/**
 * Writes a simulated cohort of any size, a row at a time. Y(t) = x sin(2πt) + z/2 + an
 * autoregression, and a fifth each of x and of the curves are missing at random.
 */
public final class Biobank {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          "message simulated { required binary id (STRING); optional double x; required double z;"
              + " optional group Y (LIST) { repeated group list { optional double element; } } }");

  private Biobank() {}

  /** A subject, of whom x is NaN or the curve empty where it is missing. */
  private record Subject(String id, double x, double z, double[] curve) {}

  /** Takes a file that ends in .csv or .parquet, the number of subjects, and of points. */
  public static void main(String[] arguments) throws IOException {
    int subjects = Integer.parseInt(arguments[1]);
    int points = Integer.parseInt(arguments[2]);
    Random random = new Random(1);
    Iterator<Subject> all =
        IntStream.range(0, subjects)
            .mapToObj(i -> subject("simulated-" + i, points, random))
            .iterator();
    if (arguments[0].endsWith(".csv")) {
      writeCsv(Path.of(arguments[0]), points, all);
    } else {
      writeParquet(Path.of(arguments[0]), all);
    }
  }

  private static Subject subject(String id, int points, Random random) {
    double z = rounded(random.nextGaussian());
    double x = rounded(z / 2 + random.nextGaussian());
    double chance = 1 / (1 + Math.exp(1.5 - z / 2));
    double[] curve = new double[random.nextDouble() < chance ? 0 : points];
    double correlation = Math.exp(-5.0 / points);
    double noise = random.nextGaussian();
    for (int t = 0; t < curve.length; t++) {
      noise =
          correlation * noise + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
      curve[t] = rounded(x * Math.sin(2 * Math.PI * t / points) + z / 2 + noise);
    }
    return new Subject(id, random.nextDouble() < chance ? Double.NaN : x, z, curve);
  }

  private static double rounded(double value) {
    return Math.rint(1000 * value) / 1000;
  }

  private static void writeCsv(Path file, int points, Iterator<Subject> all) throws IOException {
    try (Writer text = Files.newBufferedWriter(file)) {
      text.write(
          IntStream.range(0, points).mapToObj(t -> ",Y_" + t).collect(joining("", "id,x,z", "\n")));
      while (all.hasNext()) {
        Subject subject = all.next();
        StringBuilder line =
            new StringBuilder(subject.id)
                .append(',')
                .append(subject.x)
                .append(',')
                .append(subject.z);
        Arrays.stream(subject.curve).forEach(value -> line.append(',').append(value));
        text.append(line).append(",".repeat(points - subject.curve.length)).append('\n');
      }
    }
  }

  private static void writeParquet(Path file, Iterator<Subject> all) throws IOException {
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withType(SCHEMA)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .build()) {
      while (all.hasNext()) {
        Subject subject = all.next();
        Group row = new SimpleGroup(SCHEMA).append("id", subject.id).append("z", subject.z);
        if (!Double.isNaN(subject.x)) {
          row.add("x", subject.x);
        }
        if (subject.curve.length > 0) {
          Group list = row.addGroup("Y");
          Arrays.stream(subject.curve).forEach(value -> list.addGroup(0).add(0, value));
        }
        writer.write(row);
      }
    }
  }
}
