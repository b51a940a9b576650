package io.fregmice.app.spark;

import io.fregmice.app.input.Gathering;
import io.fregmice.app.input.LongColumns;
import io.fregmice.app.input.Series;
import io.fregmice.files.Location;
import io.fregmice.files.Packing;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.ParquetRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/** A large long table in Parquet, reshaped by Spark, a row group at a time. */
record ParquetPieces(ParquetRows rows, Location folder, JavaSparkContext context)
    implements Gathering {
  @Override
  public Map<String, Series> gather(LongColumns columns) {
    List<byte[]> pieces = rows.pieces().stream().map(Packing::pack).toList();
    SerializableConfiguration hadoop = new SerializableConfiguration(folder.settings());
    int tasks = Math.max(1, Math.min(pieces.size(), 4 * context.defaultParallelism()));
    return Reshaping.gather(
        context.parallelize(new ArrayList<>(pieces), tasks),
        (part, sink) -> {
          while (part.hasNext()) {
            ParquetRows.Groups piece = Packing.unpack(part.next(), ParquetRows.Groups.class);
            piece.walk(
                HadoopInputFile.fromPath(new Path(piece.uri()), hadoop.value()),
                cells -> {
                  sink.accept(new Line(0, cells));
                  return true;
                });
          }
        },
        columns);
  }
}
