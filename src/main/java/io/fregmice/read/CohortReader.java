package io.fregmice.read;

import static java.util.Objects.requireNonNull;

import io.fregmice.data.Column;
import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Words;
import io.fregmice.impute.Support;
import io.fregmice.job.CurveChoice;
import io.fregmice.job.DataChoice;
import io.fregmice.job.FileChoice;
import io.fregmice.job.Job;
import io.fregmice.job.VariableChoice;
import io.fregmice.table.Cell;
import io.fregmice.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds a cohort from a table of subjects, and from any long files that the job names. */
public final class CohortReader {
  private static final Pattern PERSON =
      Pattern.compile("(?i)(subject|participant|patient)[_. ]?(id)?");

  private final Table table;
  private final DataChoice data;
  private final VariableReader variables;
  private final Events events;
  private final Catalogue catalogue;
  private final int idColumn;
  private final List<String> ids;

  /** A job with its names spelled as the data spell them, and those data. */
  public record Read(Job job, CohortData data) {}

  /** Every variable of a file, and why any could not be read. */
  public record Survey(
      List<Column> columns, Map<String, String> refused, int subjects, @Nullable String id) {}

  public CohortReader(
      Table table,
      DataChoice data,
      Function<FileChoice, Sources.LongTable> longFiles,
      Events events) {
    this.table = table;
    this.data = data;
    this.events = events.in("read");
    if (!table.faults().isEmpty()) {
      throw new InputException(table.faults().get(0));
    }
    catalogue = new Catalogue(table, data);
    idColumn =
        data.id() == null
            ? defaultId()
            : Table.require(table.header(), data.id(), table.source(), "data.id");
    ids =
        idColumn < 0
            ? IntStream.rangeClosed(1, table.size()).mapToObj(Integer::toString).toList()
            : labels(idColumn);
    variables =
        new VariableReader(table, idColumn < 0 ? List.of() : ids, data.missing(), longFiles);
    Map<String, Integer> seen = new HashMap<>();
    for (int row = 0; row < ids.size(); row++) {
      Integer earlier = seen.put(ids.get(row), row);
      if (earlier != null) {
        throw new InputException(
            table.place(row, idColumn)
                + ": the id "
                + Words.quote(ids.get(row))
                + " is a duplicate of row "
                + table.number(earlier)
                + ". Remove one; for repeated visits, give each row its own id and name the"
                + " subject's column in data.cluster.");
      }
    }
  }

  /** Opens the files that a job names. */
  public static CohortReader open(DataChoice data, Sources sources, Events events) {
    return of(new Table(sources.open(data.file(), events.in("read"))), data, sources, events);
  }

  /** Takes a table of subjects, and opens the long files that a job names. */
  public static CohortReader of(Table table, DataChoice data, Sources sources, Events events) {
    return new CohortReader(table, data, file -> sources.openLong(file, events.in("read")), events);
  }

  /** Returns the column that a long file's id is named after, else the one named id, else −1. */
  private int defaultId() {
    Stream<String> joined =
        data.curves().values().stream()
            .map(CurveChoice::file)
            .filter(Objects::nonNull)
            .map(CurveChoice.LongFile::id);
    return Stream.concat(joined, Stream.of("id"))
        .mapToInt(name -> Table.find(table.header(), name, table.source()))
        .filter(column -> column >= 0)
        .findFirst()
        .orElse(-1);
  }

  private List<String> labels(int column) {
    List<String> labels = table.column(column).stream().map(Cell::text).toList();
    // An id may equal a code that is declared for measurements; a repeat of it is refused anyway.
    Cells cells =
        new Cells(
            table.header().get(column).equalsIgnoreCase(data.cluster())
                ? data.missing()
                : List.of(),
            '.',
            false);
    for (int row = 0; row < labels.size(); row++) {
      if (cells.isMissing(labels.get(row))) {
        throw new InputException(
            table.place(row, column)
                + ": this is missing, and every row needs one. Fill it in, or remove the row.");
      }
    }
    return labels;
  }

  /** Reads the job's variables strictly, and keeps those of the others that are clean. */
  public Read read(Job asked) {
    Map<String, Catalogue.Entry> entries = catalogue.require(asked.names(), events);
    Job job =
        asked.renamed(
            name ->
                entries.entrySet().stream()
                    .filter(entry -> entry.getKey().equals(name))
                    .map(entry -> entry.getValue().name())
                    .findFirst()
                    .or(
                        () ->
                            entries.values().stream()
                                .map(Catalogue.Entry::name)
                                .filter(name::equalsIgnoreCase)
                                .findFirst())
                    .orElse(name));
    Map<String, Catalogue.Entry> used = new TreeMap<>();
    entries.values().forEach(entry -> used.put(entry.name(), entry));
    for (String name : job.variables().keySet()) {
      if (used.keySet().stream().noneMatch(name::equalsIgnoreCase)
          && catalogue.find(name).isEmpty()) {
        throw new InputException(
            "variables."
                + Words.printable(name)
                + ": "
                + table.source()
                + " has no such column or curve. "
                + Words.suggest(name, catalogue.names()));
      }
    }
    Cells cells =
        cellsOf(used.values().stream().flatMapToInt(Catalogue.Entry::columns).sorted().toArray());
    List<Column> columns = new ArrayList<>();
    Map<String, List<String>> headers = new LinkedHashMap<>();
    for (String name : job.names()) {
      Catalogue.Entry entry = requireNonNull(used.get(name));
      Column column = variables.column(entry, job.variable(name), cells, events.about(name));
      Support.requireObserved(column, "");
      columns.add(column);
      List<String> names = entry.columns().mapToObj(table.header()::get).toList();
      headers.put(name, names.isEmpty() ? CohortData.plainHeaders(column.variable()) : names);
    }
    Set<Integer> taken =
        used.values().stream()
            .flatMapToInt(Catalogue.Entry::columns)
            .boxed()
            .collect(Collectors.toSet());
    List<Column> rest =
        survey(
                job::variable,
                cells,
                entry ->
                    entry.columns().findAny().isPresent()
                        && entry.columns().noneMatch(taken::contains),
                new Events())
            .columns;
    CohortData.ClusterLabels cluster = cluster();
    return new Read(
        job,
        new CohortData(
            CohortData.cohortOf(columns, cluster),
            ids,
            headers,
            cluster,
            rest.stream().filter(column -> column.incomplete().length == 0).toList(),
            rest.stream()
                .filter(column -> column.incomplete().length > 0)
                .map(Column::name)
                .toList()));
  }

  private CohortData.@Nullable ClusterLabels cluster() {
    if (data.cluster() == null) {
      IntStream.range(0, table.header().size())
          .filter(
              c ->
                  PERSON.matcher(table.header().get(c)).matches()
                      && new HashSet<>(table.column(c)).size() < table.size())
          .findFirst()
          .ifPresent(
              c ->
                  events.notice(
                      "repeated-subjects",
                      "The column "
                          + table.header().get(c)
                          + " has repeats, and rows are taken as independent. For repeated visits,"
                          + " name it in data.cluster."));
      return null;
    }
    int column = Table.require(table.header(), data.cluster(), table.source(), "data.cluster");
    return new CohortData.ClusterLabels(table.header().get(column), labels(column));
  }

  /** Reads every variable that can be read. */
  public Survey survey(Map<String, VariableChoice> declared) {
    return survey(
        name -> declared.getOrDefault(name, VariableChoice.NONE),
        cellsOf(IntStream.range(0, table.header().size()).filter(c -> c != idColumn).toArray()),
        entry -> true,
        events);
  }

  private Survey survey(
      Function<String, VariableChoice> choices,
      Cells cells,
      Predicate<Catalogue.Entry> wanted,
      Events log) {
    List<Column> columns = new ArrayList<>();
    Map<String, String> refused = new LinkedHashMap<>();
    for (String name : catalogue.names()) {
      try {
        catalogue
            .find(name)
            .filter(
                entry -> (entry.column() < 0 || entry.column() != idColumn) && wanted.test(entry))
            .ifPresent(
                entry ->
                    columns.add(
                        variables.column(entry, choices.apply(name), cells, log.about(name))));
      } catch (InputException e) {
        refused.put(name, e.getMessage());
      }
    }
    return new Survey(
        columns, refused, table.size(), idColumn < 0 ? null : table.header().get(idColumn));
  }

  private Cells cellsOf(int[] columns) {
    return Cells.detect(
        data.missing(),
        table.origin(),
        IntStream.range(0, table.size())
            .boxed()
            .flatMap(row -> Arrays.stream(columns).mapToObj(c -> table.cell(row, c))));
  }
}
