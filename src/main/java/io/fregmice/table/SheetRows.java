package io.fregmice.table;

import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Limits;
import io.fregmice.data.Words;
import io.fregmice.io.Location;
import io.fregmice.job.FileChoice;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** One sheet of an xlsx workbook. A formula counts as its last computed value. */
final class SheetRows implements Rows {
  private final Location file;
  private final FileChoice choice;
  private final byte[] bytes;
  private final Header header;
  private boolean guessedSheet;

  SheetRows(Location file, FileChoice choice, Events events) {
    this.file = file;
    this.choice = choice;
    long heap = Runtime.getRuntime().maxMemory();
    Limits.checkMemory(8.0 * file.length(), heap, file.toString());
    bytes = file.read();
    checkUnpackedSize(heap);
    List<Line> sample = new ArrayList<>();
    walk(
        line ->
            line.number() <= choice.skip() || (sample.add(line) && sample.size() < Header.SAMPLE),
        events);
    int width = sample.stream().mapToInt(line -> line.cells().length).max().orElse(0);
    sample.replaceAll(line -> line.withWidth(width));
    header = Header.find(sample, choice.skip(), file.toString(), events);
  }

  /** Sheets are streamed, but the workbook's other parts are held in memory, so they get less. */
  private void checkUnpackedSize(long heap) {
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      long left = heap;
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        long limit = Math.min(left, entry.getName().contains("worksheets/") ? heap : heap / 8);
        Limits.check(
            entry.getSize(), limit, file + ": unpacked bytes", "Save the table as CSV or Parquet.");
        try (InputStream part =
            new LimitedInput(zip.getInputStream(entry), limit, file.toString())) {
          left -= part.transferTo(OutputStream.nullOutputStream());
        }
      }
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private void walk(Predicate<Line> wantsMore, Events events) {
    try (ReadableWorkbook workbook = new ReadableWorkbook(new ByteArrayInputStream(bytes));
        Stream<Row> rows = sheet(workbook, events).openStream()) {
      for (Iterator<Row> all = rows.iterator(); all.hasNext(); ) {
        Row row = all.next();
        Line line =
            new Line(row.getRowNum(), row.stream().map(SheetRows::cell).toArray(Cell[]::new));
        if (!line.isEmpty() && !wantsMore.test(line)) {
          return;
        }
      }
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  private InputException damaged(Exception cause) {
    return new InputException(
        file
            + ": this is not a whole xlsx workbook. Save it again as xlsx or CSV; unpack a zip"
            + " archive first.",
        cause);
  }

  private Sheet sheet(ReadableWorkbook workbook, Events events) {
    List<Sheet> sheets = workbook.getSheets().toList();
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    String asked = choice.sheet();
    if (asked == null) {
      guessedSheet = sheets.size() > 1;
      if (guessedSheet) {
        events.notice(
            "sheet",
            file
                + " has the sheets "
                + Words.list(names)
                + ", and the first was read. Set data.sheet for another.");
      }
      return sheets.get(0);
    }
    return sheets.stream()
        .filter(sheet -> sheet.getName().equalsIgnoreCase(asked))
        .findFirst()
        .or(
            () ->
                sheets.stream()
                    .filter(sheet -> asked.equals(Integer.toString(sheet.getIndex() + 1)))
                    .findFirst())
        .orElseThrow(
            () ->
                new InputException(
                    file
                        + ": there is no sheet "
                        + Words.quote(asked)
                        + ", which data.sheet names. "
                        + Words.suggest(asked, names)));
  }

  private static Cell cell(org.dhatim.fastexcel.reader.@Nullable Cell cell) {
    if (cell == null) {
      return Cell.EMPTY;
    }
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      return Cell.of(number.doubleValue());
    }
    if (value instanceof Boolean truth) {
      return Cell.of(truth ? "TRUE" : "FALSE");
    }
    String raw = cell.getRawValue();
    if (cell.getType() == CellType.FORMULA && value == null && (raw == null || raw.isEmpty())) {
      return Cell.of("=" + cell.getFormula());
    }
    return Cell.of(value != null ? value.toString() : raw);
  }

  @Override
  public void walk(Predicate<Line> wantsMore) {
    walk(
        line ->
            line.number() <= header.number()
                || wantsMore.test(line.withWidth(header.names().size())),
        new Events());
  }

  @Override
  public String source() {
    return file + (guessedSheet ? " (its first sheet; data.sheet picks another)" : "");
  }

  @Override
  public List<String> header() {
    return header.names();
  }

  @Override
  public @Nullable Character decimal() {
    return choice.decimal();
  }
}
