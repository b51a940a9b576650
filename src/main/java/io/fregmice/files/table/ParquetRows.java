package io.fregmice.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.fregmice.files.Location;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.parquet.io.InputFile;

/**
 * A Parquet file, or the parts in a folder and its subfolders, in the order of their paths. It has
 * every column that any part has. An array column x becomes the columns x_1, x_2 and so on.
 */
public final class ParquetRows implements Rows {
  private static final int SINGLE = -1;
  private static final long LARGE_GROUP = 256 << 20;

  /**
   * Some row groups of a part, which any machine can read.
   *
   * @param partition the columns that the names of its folders give, as in site=080
   * @param columns the table's column for each field of the part
   * @param lengths for each of the table's columns, its longest array, or −1 if it has none
   */
  public record Groups(
      String uri,
      String source,
      Map<String, String> partition,
      List<String> columns,
      Map<String, Integer> lengths,
      int from,
      int to)
      implements Serializable {
    /** Hands over rows, and returns whether more are wanted. */
    public boolean walk(InputFile input, Predicate<Cell[]> wantsMore) {
      List<String> names = List.copyOf(lengths.keySet());
      int[] fields = names.stream().mapToInt(columns::indexOf).toArray();
      int[] sizes = lengths.values().stream().mapToInt(length -> length).toArray();
      List<List<Cell>> absent =
          names.stream()
              .map(
                  name ->
                      partition.containsKey(name)
                          ? List.of(Cell.of(partition.get(name)))
                          : List.<Cell>of())
              .toList();
      return ParquetFile.with(
          input,
          source,
          file ->
              file.read(
                  file.fields(),
                  from,
                  to,
                  values -> {
                    List<Cell> row = new ArrayList<>();
                    for (int c = 0; c < fields.length; c++) {
                      Cell.spread(
                          fields[c] < 0 ? absent.get(c) : values.get(fields[c]),
                          sizes[c] == SINGLE ? 1 : sizes[c],
                          row);
                    }
                    return wantsMore.test(row.toArray(Cell[]::new));
                  }));
    }
  }

  private final Location root;
  private final Map<Location, Groups> parts = new LinkedHashMap<>();
  private final Map<String, Integer> lengths = new LinkedHashMap<>();
  private final List<String> header = new ArrayList<>();

  ParquetRows(Location root, Events events) {
    this.root = root;
    if (root.isFolder()) {
      addFolder(root, Map.of(), events);
    } else {
      addPart(root, Map.of());
    }
    if (parts.isEmpty()) {
      throw new InputException(
          root,
          "this folder has no Parquet parts, and no CSV or xlsx files",
          "Name one such file, or a folder of them.");
    }
    ParquetNotes.record(parts.keySet().iterator().next(), events);
    parts
        .values()
        .forEach(
            part -> part.partition.keySet().forEach(name -> lengths.putIfAbsent(name, SINGLE)));
    lengths.forEach(
        (name, length) -> header.addAll(columnsOf(name, length, header.size(), source())));
    List<String> partial =
        lengths.keySet().stream()
            .filter(
                name ->
                    parts.size() > 1
                        && !parts.values().stream()
                            .allMatch(
                                part ->
                                    part.columns.contains(name)
                                        || part.partition.containsKey(name)))
            .toList();
    if (!partial.isEmpty()) {
      events.notice(
          EventCode.COLUMNS_IN_SOME_PARTS,
          root
              + ": only some parts have "
              + Words.list(partial)
              + ", taken as missing in the rows of the others.");
    }
  }

  /**
   * Returns the header's names for a column, after so many others.
   *
   * @param length that of its longest array, or −1 if it holds single values
   */
  public static List<String> columnsOf(String name, int length, int before, String source) {
    Limits.check(
        (long) before + length,
        Limits.COLUMNS,
        source + ": columns and array elements",
        "Select only the columns that the job uses.");
    String trimmed = Texts.trim(name);
    return length < 0
        ? List.of(trimmed)
        : IntStream.rangeClosed(1, length).mapToObj(g -> trimmed + "_" + g).toList();
  }

  private void addFolder(Location folder, Map<String, String> partition, Events events) {
    // A folder sorts as the paths within it do.
    Map<String, Location> entries = new TreeMap<>();
    folder.list().stream()
        .filter(Location::isData)
        .forEach(entry -> entries.put(entry.name() + (entry.isFolder() ? "/" : ""), entry));
    for (Location entry : entries.values()) {
      String name = entry.name();
      int equals = name.indexOf('=');
      if (entry.isFolder()) {
        Map<String, String> inner = new LinkedHashMap<>(partition);
        int before = parts.size();
        if (equals > 0) {
          inner.put(unescaped(name.substring(0, equals)), unescaped(name.substring(equals + 1)));
        }
        addFolder(entry, inner, events);
        if (equals <= 0 && parts.size() > before) {
          events.notice(
              EventCode.SUBFOLDER,
              "The parts in the subfolder "
                  + entry
                  + " were read too. Move it, or point data.path past it, to leave them out.");
        }
      } else if (entry.length() > 0
          && (name.matches("(?i)part-.*|.*\\.(parquet|parq|pq)")
              || Formats.head(entry, false).startsWith("PAR1"))) {
        addPart(entry, partition);
      } else {
        events.warn(
            EventCode.NOT_A_PART,
            entry
                + " is no Parquet part, and was left out. Convert it if it holds subjects, or else"
                + " move it.");
      }
    }
  }

  /** Returns a partition's name or value as text, so that 080 keeps its zero. */
  private static String unescaped(String text) {
    return text.equals("__HIVE_DEFAULT_PARTITION__")
        ? ""
        : URLDecoder.decode(
            text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  private void addPart(Location part, Map<String, String> partition) {
    parts.put(
        part,
        ParquetFile.with(
            ParquetFile.input(part),
            part.toString(),
            file -> {
              List<ParquetFile.Field> fields = file.fields();
              Set<String> own =
                  fields.stream().map(ParquetFile.Field::name).collect(Collectors.toSet());
              // Age in one part is the age of another, unless one part has both.
              Map<String, String> earlier = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
              lengths.keySet().stream()
                  .filter(name -> !own.contains(name))
                  .forEach(name -> earlier.put(name, name));
              List<String> columns = new ArrayList<>();
              for (ParquetFile.Field field : fields) {
                String known =
                    lengths.containsKey(field.name()) ? null : earlier.remove(field.name());
                String column = known == null ? field.name() : known;
                columns.add(column);
                lengths.merge(
                    column,
                    field.shape() == ParquetFile.Shape.ARRAY ? longest(file, field) : SINGLE,
                    Math::max);
              }
              return new Groups(
                  part.qualified(),
                  part.toString(),
                  partition,
                  columns,
                  lengths,
                  0,
                  file.rowGroups());
            }));
  }

  private static int longest(ParquetFile file, ParquetFile.Field array) {
    int[] longest = {0};
    file.read(
        List.of(array),
        0,
        file.rowGroups(),
        values -> {
          longest[0] = Math.max(longest[0], values.get(0).size());
          return true;
        });
    return longest[0];
  }

  /** Returns a piece for each row group. */
  public List<Groups> pieces() {
    return parts.values().stream()
        .flatMap(
            part ->
                IntStream.range(0, part.to)
                    .mapToObj(
                        group ->
                            new Groups(
                                part.uri,
                                part.source,
                                part.partition,
                                part.columns,
                                lengths,
                                group,
                                group + 1)))
        .toList();
  }

  private record Placed(Location.Address address, Groups groups) implements Piece {
    @Override
    public long forEach(Consumer<Line> sink) {
      long[] number = {0};
      groups.walk(
          ParquetFile.input(address.open()),
          cells -> {
            sink.accept(new Line(++number[0], cells));
            return true;
          });
      return number[0];
    }
  }

  @Override
  public List<Piece> inPieces() {
    Map<String, Location.Address> addresses = new HashMap<>();
    parts.forEach((file, part) -> addresses.put(part.uri, file.address()));
    // Several large groups at once would not fit where one does.
    boolean small = bytes() / Math.max(1, pieces().size()) < LARGE_GROUP;
    return pieces().stream()
        .filter(unused -> small)
        .<Piece>map(groups -> new Placed(requireNonNull(addresses.get(groups.uri)), groups))
        .toList();
  }

  @Override
  public long roughSize() {
    return parts.keySet().stream()
        .mapToLong(
            part -> ParquetFile.with(ParquetFile.input(part), part.toString(), ParquetFile::rows))
        .sum();
  }

  /** Returns the size of all parts. */
  public long bytes() {
    return parts.keySet().stream().mapToLong(Location::length).sum();
  }

  @Override
  public void walk(Predicate<Line> wantsMore) {
    long[] number = {0};
    for (Map.Entry<Location, Groups> part : parts.entrySet()) {
      if (!part.getValue()
          .walk(
              ParquetFile.input(part.getKey()),
              cells -> wantsMore.test(new Line(++number[0], cells)))) {
        return;
      }
    }
  }

  @Override
  public String source() {
    return root.toString();
  }

  @Override
  public List<String> header() {
    return header;
  }
}
