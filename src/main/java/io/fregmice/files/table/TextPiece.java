package io.fregmice.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fregmice.files.Location;
import io.fregmice.message.InputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FSDataInputStream;

/** The lines in a range of bytes of a delimited file in UTF-8. */
record TextPiece(Location.Address address, Header header, char delimiter, long from, long to)
    implements Piece {
  private static final long BYTES = 16 << 20;

  /** Cuts a file at line ends. */
  static List<Piece> of(Location file, Header header, char delimiter) {
    List<Piece> pieces = new ArrayList<>();
    Location.Address address = file.address();
    long length = file.length();
    try (FSDataInputStream stream = file.open()) {
      for (long from = 0, to; from < length; from = to) {
        to = Math.min(length, from + BYTES);
        if (to < length) {
          stream.seek(to);
          InputStream buffered = new BufferedInputStream(stream);
          for (int last = 0; last != '\n' && to < length && to - from <= 2 * BYTES; to++) {
            last = buffered.read();
          }
        }
        if (to - from > 2 * BYTES) {
          // Its lines end in carriage returns alone.
          return List.of();
        }
        pieces.add(new TextPiece(address, header, delimiter, from, to));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return pieces;
  }

  @Override
  public long forEach(Consumer<Line> sink) {
    Location file = address.open();
    byte[] bytes = file.read(from, Math.toIntExact(to - from));
    long quotes = 0;
    for (byte each : bytes) {
      quotes += each == '"' ? 1 : 0;
    }
    if (quotes % 2 == 1) {
      throw new InputException(file, "a quoted cell may run on past this piece", "Read it whole.");
    }
    Predicate<Line> fitted =
        line -> {
          sink.accept(DelimitedRows.fitted(line, header, delimiter, file));
          return true;
        };
    return DelimitedRows.parse(
        new InputStreamReader(new ByteArrayInputStream(bytes), UTF_8),
        file,
        delimiter,
        from == 0 ? header.body(fitted) : fitted);
  }
}
