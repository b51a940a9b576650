package io.fregmice.files.table;

import io.fregmice.files.Location;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder of text files or workbooks, as devices deliver them. Each has its own header, perhaps
 * under a block of notes. Unless the files have an id column, a file's name is its rows' id.
 */
public final class FolderRows implements Rows {
  private static final Pattern TABLE = Pattern.compile("(?i)(.+)\\.(csv|tsv|txt|dat|xlsx)(\\.gz)?");

  private final Location root;
  private final FileChoice choice;
  private final List<Location> files;
  private final Rows first;
  private final List<String> header;

  /** Each file's id; none where the files have their own column. */
  private final List<String> ids;

  /** Whether a file of this name is a table other than Parquet. */
  private static boolean isTable(String name) {
    return TABLE.matcher(name).matches();
  }

  /** Returns the folder's files of the commonest kind; none if it has Parquet parts. */
  static List<Location> tablesIn(Location folder) {
    List<Location> entries =
        folder.list().stream()
            .filter(entry -> entry.isData() && !entry.name().startsWith("~$"))
            .toList();
    if (entries.stream()
        .anyMatch(
            entry ->
                !isTable(entry.name())
                    && (entry.name().contains("=")
                        || (!entry.isFolder() && Formats.head(entry, false).startsWith("PAR1"))))) {
      return List.of();
    }
    return entries.stream()
        .filter(entry -> isTable(entry.name()))
        .collect(
            Collectors.groupingBy(
                entry -> TABLE.matcher(entry.name()).replaceAll("$2").toLowerCase(Locale.ROOT),
                TreeMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .max(Comparator.comparingInt(List::size))
        .orElse(List.of());
  }

  static FolderRows of(Location root, List<Location> files, FileChoice choice, Events events) {
    Set<String> taken = files.stream().map(Location::name).collect(Collectors.toSet());
    List<String> others =
        root.list().stream()
            .filter(entry -> entry.isData() && !taken.contains(entry.name()))
            .map(Location::name)
            .toList();
    if (!others.isEmpty()) {
      events.warn(
          EventCode.NOT_A_PART,
          root
              + " also holds "
              + Words.list(others)
              + ", which went unread. Save any that has a subject's data as the other files are,"
              + " beside them; or else move it.");
    }
    events.notice(
        EventCode.FOLDER_OF_FILES,
        root
            + " was read as "
            + Words.count(files.size(), "file")
            + ". Unless they have an id column, each one's name gives its subject.");
    return new FolderRows(
        root,
        choice,
        files,
        Formats.open(files.get(0), choice, events),
        "id",
        UnaryOperator.identity());
  }

  private FolderRows(
      Location root,
      FileChoice choice,
      List<Location> files,
      Rows first,
      String idColumn,
      UnaryOperator<String> idOf) {
    this.root = root;
    this.choice = choice;
    this.files = files;
    this.first = first;
    boolean named = Table.find(first.header(), idColumn, first.source()) < 0;
    ids =
        named
            ? files.stream()
                .map(file -> idOf.apply(TABLE.matcher(file.name()).replaceAll("$1")))
                .toList()
            : List.of();
    header =
        Stream.concat(first.header().stream(), Stream.of(idColumn).filter(unused -> named))
            .toList();
  }

  /** Returns it with an id column of this name, made from each file's name without its ending. */
  public FolderRows identifiedBy(String column, UnaryOperator<String> idOf) {
    return new FolderRows(root, choice, files, first, column, idOf);
  }

  /**
   * One file, whose columns are matched to the first one's by name. Its id is null if it has its
   * own.
   */
  @SuppressWarnings("serial") // The list is serializable.
  private record Part(
      Location.Address address, FileChoice choice, List<String> names, @Nullable String id)
      implements Piece {
    /** Returns whether more rows are wanted. */
    boolean walk(Predicate<Line> wantsMore) {
      Rows rows = Formats.open(address.open(), choice, new Events());
      boolean same = rows.header().equals(names);
      int[] places =
          IntStream.range(0, names.size())
              .map(
                  c ->
                      same
                          ? c
                          : names.get(c).isEmpty()
                              ? -1
                              : Table.find(rows.header(), names.get(c), rows.source()))
              .toArray();
      Cell absent =
          Cell.unreadable(
              "this file has no such column. Give it the header of the folder's first file, or move"
                  + " it.");
      Cell subject = Cell.of(id);
      boolean[] more = {true};
      rows.walk(
          line -> {
            Cell[] cells = new Cell[places.length + (id == null ? 0 : 1)];
            Arrays.setAll(
                cells,
                c -> c == places.length ? subject : places[c] < 0 ? absent : line.cell(places[c]));
            more[0] = wantsMore.test(line.fault() == null ? new Line(line.number(), cells) : line);
            return more[0];
          });
      return more[0];
    }

    @Override
    public long forEach(Consumer<Line> sink) {
      long[] last = {0};
      walk(
          line -> {
            last[0] = line.number();
            sink.accept(line);
            return true;
          });
      return last[0];
    }
  }

  private Part part(int file) {
    return new Part(
        files.get(file).address(), choice, first.header(), ids.isEmpty() ? null : ids.get(file));
  }

  @Override
  public List<Piece> inPieces() {
    return IntStream.range(0, files.size()).<Piece>mapToObj(this::part).toList();
  }

  /** Rows are numbered on from file to file. A refusal gets the file's name and its own row. */
  @Override
  public void walk(Predicate<Line> wantsMore) {
    long[] last = {0};
    boolean more = true;
    for (int file = 0; more && file < files.size(); file++) {
      long before = last[0];
      try {
        more =
            part(file)
                .walk(
                    line -> {
                      last[0] = before + line.number();
                      return wantsMore.test(new Line(last[0], line.cells(), line.fault()));
                    });
      } catch (InputException e) {
        throw new InputException(
                e.getMessage()
                    .replace(
                        root + ", row " + last[0], files.get(file) + ", row " + (last[0] - before)))
            .causedBy(e);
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

  @Override
  public @Nullable Character decimal() {
    return first.decimal();
  }

  @Override
  public boolean prefersPoint() {
    return first.prefersPoint();
  }

  @Override
  public long roughSize() {
    return (long)
        ((double) first.roughSize()
            / Math.max(1, files.get(0).length())
            * files.stream().mapToLong(Location::length).sum());
  }
}
