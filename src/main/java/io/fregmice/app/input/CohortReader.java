package io.fregmice.app.input;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.DataChoice;
import io.fregmice.app.job.Job;
import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Censored;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.VariableType;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.impute.derived.Derived;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds a cohort from a table of subjects, and from any long files that the job names. */
public final class CohortReader {
  private final SubjectTable subjects;
  private final Table table;
  private final DataChoice data;
  private final VariableReader variables;
  private final Events events;
  private final Catalogue catalogue;

  /** A job with its names spelled as the data spell them, and those data. */
  public record Read(Job job, CohortData data) {}

  /**
   * Every variable of a file, and why any could not be read.
   *
   * @param id the id's columns; none if rows go by their numbers
   * @param faults what stops any job on this file
   */
  public record Survey(
      List<Column> columns,
      Map<String, String> refused,
      int subjects,
      List<String> id,
      List<String> faults) {
    /** Returns the survey without a fault that is told elsewhere. */
    public Survey without(String fault) {
      Map<String, String> others = new LinkedHashMap<>(refused);
      others.values().remove(fault);
      return new Survey(
          columns,
          others,
          subjects,
          id,
          faults.stream().filter(other -> !other.equals(fault)).toList());
    }
  }

  /**
   * With a spool, the rows are the scalars alone, and the cohort has only a sample of its curves.
   */
  CohortReader(
      Rows rows,
      DataChoice data,
      OpenTables tables,
      @Nullable Spool spool,
      WideBlocks spooled,
      Events events) {
    this.data = data;
    this.events = events.in("read");
    subjects = new SubjectTable(rows, data, tables.dropped(), this.events);
    table = subjects.table();
    catalogue = new Catalogue(table, data);
    variables =
        new VariableReader(subjects, data.missing(), tables::of, spool, spooled, new HashMap<>());
  }

  /** Opens the files that a job names. */
  public static CohortReader open(DataChoice data, Sources sources, Events events) {
    OpenTables tables = OpenTables.open(data, sources, events);
    return new CohortReader(tables.rows(), data, tables, null, new WideBlocks(), events);
  }

  /** Reads the job's variables strictly, and keeps those of the others that are clean. */
  public Read read(Job asked) {
    if (!subjects.faults().isEmpty()) {
      throw new InputException(subjects.faults().get(0));
    }
    Derived derived = asked.impute().settings().derived();
    Map<String, Catalogue.Entry> entries = catalogue.require(asked, events);
    Job job = Catalogue.spelled(asked, entries);
    Map<String, Catalogue.Entry> used = new TreeMap<>();
    entries.values().forEach(entry -> used.put(entry.name(), entry));
    for (String name : job.variables().keySet()) {
      if (used.keySet().stream().noneMatch(name::equalsIgnoreCase)
          && !derived.has(name)
          && catalogue.find(name).isEmpty()) {
        throw new InputException(
            "variables." + Words.printable(name),
            table.source() + " has no such column or curve",
            Words.suggest(name, catalogue.names()));
      }
    }
    Cells cells =
        cellsOf(used.values().stream().flatMapToInt(Catalogue.Entry::columns).sorted().toArray());
    List<Column> columns = new ArrayList<>();
    Map<String, List<String>> headers = new LinkedHashMap<>();
    for (String name : job.names().stream().filter(used::containsKey).toList()) {
      Catalogue.Entry entry = requireNonNull(used.get(name));
      Column column =
          job.variable(name)
              .wrapped(variables.column(entry, job.variable(name), cells, events.about(name)));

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
                        && entry.columns().noneMatch(taken::contains)
                        && (entry.column() >= 0 || variables.spool() == null),
                new Events())
            .columns;
    CohortData.ClusterLabels cluster = subjects.cluster();
    return new Read(
        job,
        new Assembly(
                job,
                subjects,
                variables.censored(),
                name -> variables.spool() != null && variables.spool().curves().contains(name),
                events)
            .apply(
                new CohortData(
                    CohortData.cohortOf(columns, cluster),
                    subjects.ids(),
                    headers,
                    cluster,
                    design(cells),
                    rest,
                    List.of()),
                visit(job, cells)));
  }

  /**
   * Weights are read as numbers, since the file may have its own decimal sign and missing codes.
   */
  private Map<String, List<String>> design(Cells cells) {
    Map<String, List<String>> design = new LinkedHashMap<>(subjects.labels());
    String weights = data.sampling().weights();
    if (weights != null) {
      int place = Table.require(table.header(), weights, table.source(), "data.weights");
      Column column =
          variables.column(
              new Catalogue.Entry(table.header().get(place), place, null, null),
              VariableChoice.NONE.withType(VariableType.CONTINUOUS),
              cells,
              new Events());
      design.put(weights, Arrays.stream(column.rows()).map(row -> Words.exact(row[0])).toList());
    }
    return design;
  }

  private @Nullable Column visit(Job job, Cells cells) {
    if (data.visit() == null) {
      return null;
    }
    int column = Table.require(table.header(), data.visit(), table.source(), "data.visit");
    String name = table.header().get(column);
    return variables.column(
        new Catalogue.Entry(name, column, null, null), job.variable(name), cells, new Events());
  }

  /** Reads every variable that can be read. */
  public Survey survey(Function<String, VariableChoice> choices) {
    return survey(
        choices,
        cellsOf(Tabulate.where(table.header().size(), c -> !subjects.id().isOnly(c))),
        entry -> entry.column() < 0 || !isOfOwnCurve(entry.name()),
        events);
  }

  /** Whether a column holds the times, values or filter of a long curve, and so is no scalar. */
  private boolean isOfOwnCurve(String column) {
    return data.longFiles().stream()
        .filter(CurveChoice.LongFile::own)
        .flatMap(
            file ->
                Stream.concat(
                    Stream.of(file.t(), file.date(), file.value()), file.where().keySet().stream()))
        .anyMatch(column::equalsIgnoreCase);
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
            .filter(entry -> !subjects.id().isOnly(entry.column()) && wanted.test(entry))
            .ifPresent(
                entry ->
                    columns.add(
                        variables.column(entry, choices.apply(name), cells, log.about(name))));
      } catch (InputException e) {
        refused.put(name, e.getMessage());
      }
    }
    return new Survey(
        columns,
        refused,
        table.size(),
        subjects.id().columns().stream().map(table.header()::get).toList(),
        subjects.faults());
  }

  /** Reads some variables alone, by the names given. A derived one may be absent. */
  Map<String, Column> columns(
      List<String> names, Derived derived, Function<String, VariableChoice> choices) {
    if (!subjects.faults().isEmpty()) {
      throw new InputException(subjects.faults().get(0));
    }
    Map<String, Catalogue.Entry> entries =
        catalogue.require(
            names.stream()
                .filter(name -> !derived.has(name) || catalogue.find(name).isPresent())
                .toList(),
            events);
    Cells cells =
        cellsOf(
            entries.values().stream().flatMapToInt(Catalogue.Entry::columns).sorted().toArray());
    Map<String, Column> columns = new HashMap<>();
    entries.forEach(
        (name, entry) -> {
          columns.put(
              name, variables.column(entry, choices.apply(name), cells, events.about(name)));
          censored().put(name, censored().getOrDefault(entry.name(), Map.of()));
        });
    return columns;
  }

  Map<String, Map<Integer, Censored>> censored() {
    return variables.censored();
  }

  SubjectTable subjects() {
    return subjects;
  }

  private Cells cellsOf(int[] columns) {
    return variables
        .spooled()
        .cells()
        .orElseGet(
            () ->
                Cells.detect(
                    data.missing(),
                    table,
                    IntStream.range(0, table.size())
                        .boxed()
                        .flatMap(row -> Arrays.stream(columns).mapToObj(c -> table.cell(row, c)))));
  }
}
