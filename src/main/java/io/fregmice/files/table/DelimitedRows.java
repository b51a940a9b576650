package io.fregmice.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import io.fregmice.files.Encodings;
import io.fregmice.files.Location;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A CSV or TSV file, plain or gzipped, with its encoding, delimiter and header detected. */
public final class DelimitedRows implements Rows {
  /**
   * A gzip file may unpack to this many times its size, past a floor of 256 MB. Tables reach about
   * 30.
   */
  private static final long MOST_EXPANSION = 200;

  private static final int USUAL_EXPANSION = 5;
  private static final int SAMPLE_CELLS = 500_000;

  private final Location file;
  private final FileChoice choice;
  private final boolean gzipped;
  private final Charset charset;
  private final char delimiter;
  private final Header header;

  DelimitedRows(Location file, FileChoice choice, boolean gzipped, Events events) {
    this.file = file;
    this.choice = choice;
    this.gzipped = gzipped;
    charset =
        choice.encoding() != null ? Charset.forName(choice.encoding()) : detectEncoding(events);
    delimiter = choice.delimiter() != null ? choice.delimiter() : detectDelimiter();
    header = Header.find(firstLines(delimiter), choice, file.toString(), events);
    if (header.names().stream().anyMatch(name -> name.indexOf('\0') >= 0)) {
      throw new InputException(
          file, "this is not a text table", "Save it as CSV, xlsx or Parquet.");
    }
  }

  private InputStream open() throws IOException {
    InputStream stream = new BufferedInputStream(file.open(), 1 << 16);
    return gzipped
        ? new LimitedInput(
            new GZIPInputStream(stream, 1 << 16),
            Math.max(1L << 28, MOST_EXPANSION * file.length()),
            file.toString())
        : stream;
  }

  private Charset detectEncoding(Events events) {
    try (InputStream stream = new BufferedInputStream(open())) {
      stream.mark(2);
      Charset unicode = Encodings.detect(stream.readNBytes(2));
      stream.reset();
      new InputStreamReader(stream, unicode.newDecoder()).transferTo(Writer.nullWriter());
      return unicode;
    } catch (CharacterCodingException e) {
      events.notice(
          EventCode.ENCODING,
          file
              + " is not Unicode, and was read as Windows-1252. Set data.encoding if its letters"
              + " look wrong.");
      return Encodings.LEGACY;
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** The right delimiter is the one that leaves the most cells that are numbers. */
  private char detectDelimiter() {
    char best = ',';
    Optional<List<Line>> byCommas = tried(best);
    long bestScore = score(byCommas);
    for (char candidate : new char[] {';', '\t', '|'}) {
      // A parser is costly to make, which counts in a folder. Tabs may have been trimmed away.
      boolean absent =
          byCommas.isPresent()
              && candidate != '\t'
              && byCommas.get().stream()
                  .flatMap(line -> Arrays.stream(line.cells()))
                  .allMatch(cell -> cell.written().indexOf(candidate) < 0);
      long score = absent ? 0 : score(tried(candidate));
      best = score > bestScore ? candidate : best;
      bestScore = Math.max(score, bestScore);
    }
    return best;
  }

  private Optional<List<Line>> tried(char candidate) {
    try {
      return Optional.of(firstLines(candidate));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** A failure loses to any delimiter that splits the rows. If none does, the failure is shown. */
  private static long score(Optional<List<Line>> lines) {
    return lines
        .map(
            all ->
                all.stream()
                    .filter(line -> line.cells().length > 1)
                    .mapToLong(line -> 4 * line.numbers() + Math.min(line.cells().length, 3))
                    .sum())
        .orElse(1L);
  }

  private List<Line> firstLines(char candidate) {
    List<Line> lines = new ArrayList<>();
    long[] size = {0};
    parse(
        candidate,
        line -> {
          if (line.number() > choice.skip()) {
            lines.add(line);
            size[0] +=
                line.cells().length
                    + Arrays.stream(line.cells()).mapToLong(cell -> cell.written().length()).sum()
                        / 16;
          }
          return lines.size() < Header.SAMPLE && size[0] < SAMPLE_CELLS;
        });
    return lines;
  }

  /** Returns a parser for a delimiter. Lines must end in \n. */
  public static CsvParser parser(char delimiter) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setSkipEmptyLines(false);
    settings.setNullValue("");
    settings.setEmptyValue("");
    settings.setMaxColumns(Limits.COLUMNS);
    settings.setMaxCharsPerColumn(Limits.CELL_CHARACTERS);
    settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.STOP_AT_DELIMITER);
    settings.setReadInputOnSeparateThread(false);
    settings.setInputBufferSize(1 << 15);
    settings.setErrorContentLength(0);
    return new CsvParser(settings);
  }

  private void parse(char candidate, Predicate<Line> wantsMore) {
    try (InputStream stream = open()) {
      parse(new InputStreamReader(stream, charset), file, candidate, wantsMore);
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** Returns the number of the last row that was read. */
  static long parse(Reader text, Location file, char candidate, Predicate<Line> wantsMore) {
    long number = 0;
    try (PlainLines reader = new PlainLines(text)) {
      CsvParser parser = parser(candidate);
      parser.beginParsing(reader);
      for (String[] cells = parser.parseNext(); cells != null; cells = parser.parseNext()) {
        Line line = Line.of(++number, cells);
        if (!line.isEmpty() && !wantsMore.test(line)) {
          return number;
        }
      }
      reader.rethrow();
      return number;
    } catch (TextParsingException e) {
      throw new InputException(
              String.format(
                  Locale.ROOT,
                  "%s, row %d: this row is past the limit of %,d columns, or a cell past that of"
                      + " %,d characters. Look for an unclosed quote, or save long curves in the"
                      + " long layout.",
                  file,
                  number + 1,
                  Limits.COLUMNS,
                  Limits.CELL_CHARACTERS))
          .causedBy(e);
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  static RuntimeException failure(Location file, IOException e) {
    return e instanceof ZipException || e instanceof EOFException
        ? new InputException(
                file, "this gzip file is damaged or cut short", "Copy or compress it again.")
            .causedBy(e)
        : new UncheckedIOException(e);
  }

  @Override
  public void walk(Predicate<Line> wantsMore) {
    parse(delimiter, header.body(line -> wantsMore.test(fitted(line, header, delimiter, file))));
  }

  /** An unclosed quote in the last column takes in the rows below it, and leaves no ragged row. */
  static Line fitted(Line line, Header header, char delimiter, Location file) {
    Supplier<String> place = () -> file + ", row " + line.number();
    Cell[] cells = line.cells();
    for (int c = 0; c < cells.length; c++) {
      if (cells[c].written().indexOf('\n') >= 0
          && header.names().size() > 2
          && cells[c]
              .written()
              .lines()
              .skip(1)
              .anyMatch(
                  text ->
                      text.chars().filter(sign -> sign == delimiter).count()
                          >= header.names().size() - 1L)) {
        return Line.broken(
            line.number(),
            place.get()
                + ", column "
                + (c + 1)
                + ": a quote opens here and takes in the rows below. Close or remove it.");
      }
    }
    return header.fit(line, place);
  }

  @Override
  public String source() {
    return file.toString();
  }

  @Override
  public List<String> header() {
    return header.names();
  }

  @Override
  public @Nullable Character decimal() {
    return choice.decimal();
  }

  @Override
  public boolean prefersPoint() {
    return delimiter != ';';
  }

  @Override
  public long roughSize() {
    double characters =
        sample(Header.SAMPLE).stream()
            .mapToLong(
                line ->
                    line.cells().length
                        + Arrays.stream(line.cells())
                            .mapToLong(cell -> cell.written().length())
                            .sum())
            .average()
            .orElse(0);
    return (long)
        Math.ceil(file.length() * (gzipped ? USUAL_EXPANSION : 1.0) / Math.max(1, characters));
  }

  @Override
  public List<Piece> inPieces() {
    return isReadableByLine() && !gzipped ? TextPiece.of(file, header, delimiter) : List.of();
  }

  public Header headerRow() {
    return header;
  }

  public char delimiter() {
    return delimiter;
  }

  /**
   * Whether Hadoop can split the file into lines: it is UTF-8, is named as it is packed, and has no
   * footer.
   */
  public boolean isReadableByLine() {
    return header.footer() <= 0 && charset.equals(UTF_8) && gzipped == file.name().endsWith(".gz");
  }
}
