package io.fregmice.app.input;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.Job;
import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.VariableType;
import io.fregmice.files.table.FileChoice;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.math.linear.Ordering;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.model.formula.Definition;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.shard.ShardedCohort;
import io.fregmice.pipeline.shard.Shelf;
import io.fregmice.pipeline.shard.Splitter;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A job's open input, which can be read whole, or with its curves onto a shelf. */
public final class Intake {
  /** Past so many values, by a rough count, a cohort may need shards. */
  private static final double LARGE = 0.75 * Splitter.MOST_VALUES;

  /** Reading a value whole takes up to so many bytes of the heap. */
  private static final int BYTES_PER_VALUE = 50;

  private final Job asked;
  private final Rows rows;
  private final OpenTables tables;

  /** Takes the table of subjects, and what opens any other file that the job names. */
  public Intake(
      Job asked, Rows rows, Function<FileChoice, Sources.LongTable> longFiles, Events events) {
    this(
        asked,
        OpenTables.of(
            rows, () -> Sources.LongTable.onDriver(rows), longFiles, asked.data(), events));
  }

  private Intake(Job asked, OpenTables tables) {
    this.asked = asked;
    this.tables = tables;
    rows = tables.rows();
  }

  /** Opens the files that a job names. */
  public static Intake open(Job asked, Sources sources, Events events) {
    return new Intake(asked, OpenTables.open(asked.data(), sources, events));
  }

  /** Takes a table of subjects, and opens the long files that a job names. */
  public static Intake of(Job asked, Rows rows, Sources sources, Events events) {
    return new Intake(asked, rows, file -> sources.openLong(file, events.in("read")), events);
  }

  public Job asked() {
    return asked;
  }

  /** Returns what reads it whole. */
  public CohortReader reader(Events events) {
    return new CohortReader(rows, asked.data(), tables, null, new WideBlocks(), events);
  }

  /** Returns about how many values of curves the job reads from files. */
  private double values(Collection<Catalogue.Entry> entries) {
    double values = 0;
    for (Catalogue.Entry entry : entries) {
      CurveChoice.LongFile file = entry.declared() == null ? null : entry.declared().file();
      values +=
          file != null
              ? valuesIn(file.own() ? rows : tables.of(file).rows(), file)
              : entry.wide() == null ? 0 : (double) rows.roughSize() * entry.columns().count();
    }
    return values;
  }

  /** A curve's own file has one value in each row, or else about one in each cell. */
  private static double valuesIn(Rows table, CurveChoice.LongFile file) {
    return (double) table.roughSize()
        * (Table.find(table.header(), file.value(), table.source()) >= 0
            ? 1
            : table.header().size());
  }

  /** Whether the table of subjects is far from needing shards. */
  public boolean isSmall() {
    return rows.roughSize() * rows.header().size() < LARGE;
  }

  /** Whether the heap may hold it whole. */
  public boolean mayFit() {
    return BYTES_PER_VALUE
            * values(new Catalogue(rows, asked.data()).require(asked, new Events()).values())
        < Runtime.getRuntime().maxMemory();
  }

  /**
   * Whether its curves should go straight to a shelf. They cannot where a value of the job needs
   * all of them first, nor where a mistake in the job is better told by reading it whole.
   */
  public boolean isForSpool() {
    Integer shards = asked.impute().shards();
    try {
      Map<String, Catalogue.Entry> entries =
          new Catalogue(rows, asked.data()).require(asked, new Events());
      double values = values(entries.values());
      if (!asked.sensitivity().isEmpty()
          || entries.entrySet().stream()
              .anyMatch(entry -> needsWhole(entry.getValue(), asked.variable(entry.getKey())))
          || (shards == null ? values < LARGE : shards == 1 || values == 0)) {
        return false;
      }
      Job job = Catalogue.spelled(asked, entries);
      CurveFunctions functions =
          functions(
              job,
              entries.values().stream()
                  .filter(entry -> entry.column() < 0)
                  .map(Catalogue.Entry::name)
                  .toList());
      Definition subset = job.analysis().subset();
      return functions.goRowByRow()
          && (asked.data().longFiles().stream().noneMatch(CurveChoice.LongFile::own)
              || entries.values().stream().allMatch(entry -> entry.wide() == null))
          && functions.derived().keySet().stream()
              .noneMatch(
                  name ->
                      entries.containsKey(name)
                          || !job.variable(name).levels().isEmpty()
                          || job.variable(name).type() == VariableType.CATEGORICAL)
          && (subset == null
              || subset.variables().stream()
                  .allMatch(
                      name ->
                          functions.names().stream().noneMatch(name::equalsIgnoreCase)
                              && new Catalogue(rows, asked.data())
                                  .find(name)
                                  .filter(entry -> entry.column() < 0)
                                  .isEmpty()));
    } catch (InputException mistake) {
      if (!isSmall()) {
        throw mistake;
      }
      return false;
    }
  }

  /** Only a long curve's values past a limit can be found in pieces. */
  private static boolean needsWhole(Catalogue.Entry entry, VariableChoice choice) {
    return entry.column() < 0
        && choice.blanks() != null
        && (entry.wide() != null || !choice.statedBlanks().columns().isEmpty());
  }

  private static CurveFunctions functions(Job job, Collection<String> curves) {
    ImputeSettings settings = job.impute().settings();
    return CurveFunctions.of(
        settings.derived().among(job.names()), settings.calls(job.analysis().formula()), curves);
  }

  /**
   * A cohort whose curves wait on a shelf.
   *
   * @param read every row, with a sample of the curves
   * @param outline without the variables that are computed from curves
   * @param sharding makes the shards that have these rows
   */
  public record Spooled(
      CohortReader.Read read,
      Outline outline,
      BiFunction<int[][], Events, ShardedCohort> sharding) {}

  /** Returns the same of a cohort that was read whole. */
  public static Spooled held(CohortReader.Read read, Scheduler scheduler, Shelf shelf) {
    Cohort cohort = read.data().cohort();
    Set<String> computed =
        functions(
                read.job(),
                cohort.columns().stream()
                    .filter(column -> column.width() > 1)
                    .map(Column::name)
                    .toList())
            .names();
    return new Spooled(
        read,
        Outline.of(
            cohort.keep(cohort.names().stream().filter(name -> !computed.contains(name)).toList())),
        (shards, events) ->
            ShardedCohort.of(
                cohort, shards, ShardedCohort.Filling.Nothing.TO_FILL, scheduler, shelf, events));
  }

  public Spooled spooled(Spool spool, Events events) {
    CohortReader reader = spooledReader(spool, events);
    CohortReader.Read read = reader.read(asked);
    Cohort cohort = read.data().cohort();
    List<String> listed = reader.subjects().ids();
    int[] rowOf = Ordering.all(listed.size());
    if (!listed.equals(read.data().ids())) {
      Map<String, Integer> places = new HashMap<>();
      read.data().ids().forEach(id -> places.put(id, places.size()));
      Arrays.setAll(rowOf, row -> requireNonNull(places.get(listed.get(row))));
    }
    long[] numbers = new long[cohort.size()];
    Table table = reader.subjects().table();
    IntStream.range(0, rowOf.length).forEach(row -> numbers[rowOf[row]] = table.number(row));
    CurveFunctions functions = functions(read.job(), spool.curves());
    return new Spooled(
        read,
        spool.outline(cohort, rowOf, functions.names()),
        (shards, log) -> {
          SpooledShards filling =
              new SpooledShards(
                  spool.shelf(),
                  spool.sorted(shards, rowOf),
                  functions,
                  rows.source(),
                  Arrays.stream(shards)
                      .map(places -> Arrays.stream(places).mapToLong(row -> numbers[row]).toArray())
                      .toArray(long[][]::new));
          ShardedCohort sharded =
              ShardedCohort.of(cohort, shards, filling, spool.scheduler(), spool.shelf(), log);
          filling.remove();
          return sharded;
        });
  }

  private CohortReader spooledReader(Spool spool, Events events) {
    WideBlocks wide = new WideBlocks();
    Catalogue catalogue = new Catalogue(rows, asked.data());
    Map<String, Catalogue.Entry> entries = catalogue.require(asked, new Events());
    Rows scalars = rows;
    if (entries.values().stream().anyMatch(entry -> entry.wide() != null)) {

      scalars =
          wide.read(
              rows,
              catalogue.scalarColumns(entries.values(), asked),
              entries.values(),
              Catalogue.spelled(asked, entries),
              spool);
    }
    return new CohortReader(scalars, asked.data(), tables, spool, wide, events);
  }
}
