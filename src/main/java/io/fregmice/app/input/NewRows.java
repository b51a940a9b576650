package io.fregmice.app.input;

import io.fregmice.app.job.Config;
import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.DataChoice;
import io.fregmice.app.job.Job;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Sampling;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Definition;
import io.fregmice.predict.Novelty;
import io.fregmice.predict.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * New rows, with the variables that a model's predictions need, coded as the model has them.
 *
 * @param cohort its rows are independent, since each is predicted alone
 */
public record NewRows(Cohort cohort, List<String> ids) {
  /** The keys that were about the run's own file and sample. */
  private static final List<String> DROPPED =
      List.of(
          "sheet",
          "encoding",
          "delimiter",
          "decimal",
          "skip",
          "header-rows",
          "footer",
          "weights",
          "strata",
          "psu",
          "subset",
          "visit");

  /** Returns the job by which another file is read. A curve's own file must be named anew. */
  public static Job job(Job stored, Training training, String path, List<String> assignments) {
    Config config =
        stored.given().with("sensitivity", null, "").with("impute.absent-visits", null, "");
    for (String key : DROPPED) {
      config = config.with("data." + key, null, "");
    }
    List<String> apart = new ArrayList<>();
    for (Map.Entry<String, CurveChoice> curve : stored.data().curves().entrySet()) {
      String key = "data.curves.`" + curve.getKey() + "`";
      CurveChoice.LongFile file = curve.getValue().file();
      if (file != null && !file.own()) {
        if (training.inputs().stream().anyMatch(curve.getKey()::equalsIgnoreCase)) {
          apart.add(curve.getKey());
        } else {
          config = config.with(key, null, "");
        }
      }
      if (file != null && config.get("data").get("curves").get(curve.getKey()).isPresent()) {
        config = config.with(key + ".path", null, "");
      }
    }
    config = config.with("data.path", path, "--data");
    for (String assignment : assignments) {
      config = config.set(assignment);
    }
    for (String name : apart) {
      Config curve = config.get("data").get("curves").get(name);
      if (curve.isPresent() && !curve.get("path").isPresent()) {
        throw new InputException(
            "data.curves." + name,
            "the run read this curve from a file of its own",
            "Name the new rows' with --set data.curves."
                + name
                + ".path=FILE, or add --set data.curves."
                + name
                + "= if "
                + path
                + " has its columns.");
      }
    }
    return Job.parse(config);
  }

  public static NewRows read(Job job, Training training, Sources sources, Events events) {
    return read(job, training, OpenTables.open(job.data(), sources, events), events);
  }

  /** Reads a table in memory, whose curves are columns. */
  public static NewRows read(Job job, Training training, Rows rows, Events events) {
    return read(
        job,
        training,
        OpenTables.of(
            rows,
            () -> Sources.LongTable.onDriver(rows),
            file -> {
              throw new InputException(
                  "data.curves",
                  Words.quote(file.path()) + " cannot be read here",
                  "Add the curve to the Data.");
            },
            job.data(),
            events),
        events);
  }

  private static NewRows read(Job job, Training training, OpenTables tables, Events all) {
    Events events = all.in("read");
    Rows rows = tables.rows();
    DataChoice data = job.data();
    boolean grouped =
        data.sampling().labelled().keySet().stream()
            .allMatch(name -> Table.find(rows.header(), name, rows.source()) >= 0);
    CohortReader reader =
        new CohortReader(
            rows,
            grouped
                ? data
                : new DataChoice(
                    data.file(),
                    data.id(),
                    new Sampling(List.of(), List.of(), null, null, null),
                    null,
                    data.missing(),
                    data.curves(),
                    null),
            tables,
            null,
            new WideBlocks(),
            events);
    Cohort known = training.sample().whole();
    List<String> names = new ArrayList<>(training.inputs());
    for (int j = 0; j < names.size(); j++) {
      job.variable(names.get(j)).statedBlanks().columns().stream()
          .map(known::spelled)
          .filter(name -> !names.contains(name) && known.names().contains(name))
          .forEach(names::add);
    }
    Map<String, Column> read =
        reader.columns(
            names,
            training.derived(),
            name -> job.variable(name).asPlain(known.variable(name).isFactor()));
    Table table = reader.subjects().table();
    IntFunction<String> place = row -> table.source() + ", row " + table.number(row);
    Cohort cohort =
        new Cohort(
            names.stream()
                .map(name -> conformed(read.get(name), known.variable(name), table, place))
                .toList(),
            Structure.independent(table.size()));
    cohort = new Endings(job, place, events).apply(new Unasked(job, place, events).apply(cohort));
    cohort =
        new Censoring(job, reader.censored(), Ordering.all(table.size()), events).apply(cohort);
    for (Map.Entry<String, Definition> entry :
        training.derived().among(training.inputs()).definitions().entrySet()) {
      cohort =
          cohort.with(
              derived(cohort.column(entry.getKey()), entry.getValue().values(cohort, place)));
    }
    // New rows need not have every value that the run's `where` listed.
    events.forget(EventCode.WHERE_UNMATCHED);
    Novelty.check(training, cohort, place, events);
    return new NewRows(cohort, reader.subjects().ids());
  }

  private static Column derived(Column given, double[][] computed) {
    Variable variable = given.variable();
    return new Column(
        variable,
        Tabulate.rows(
            computed.length,
            row ->
                Tabulate.values(
                    given.width(),
                    t ->
                        !Double.isNaN(given.rows()[row][t]) || Double.isNaN(computed[row][t])
                            ? given.rows()[row][t]
                            : variable.isFactor()
                                ? variable.valueNearest(computed[row][t])
                                : computed[row][t])));
  }

  /** A column that was not read is a derived one, whose values follow from its parts. */
  private static Column conformed(
      @Nullable Column read, Variable known, Table table, IntFunction<String> place) {
    if (read == null || (read.observed().length == 0 && read.width() == 1)) {
      double[] absent = Matrices.filled(known.grid().size(), Double.NaN);
      return new Column(known, Tabulate.rows(table.size(), row -> absent));
    }
    Variable variable = read.variable();
    if (known.isGrouping() && !variable.isCurve()) {
      Map<Double, Double> coded = new HashMap<>();
      return Column.of(
          known,
          Tabulate.values(
              table.size(),
              row ->
                  read.hasGap(row)
                      ? Double.NaN
                      : coded.computeIfAbsent(
                          read.scalar(row),
                          value -> level(variable.label(value), known, place.apply(row)))));
    }
    double[] points = known.grid().points();
    double slack = 1e-9 * (points[points.length - 1] - points[0]);
    if (read.width() != points.length
        || IntStream.range(0, points.length)
            .anyMatch(t -> Math.abs(variable.grid().at(t) - points[t]) > slack)) {
      throw new InputException(
          table.source(),
          known.name()
              + " has "
              + described(variable.grid())
              + ", and the model's has "
              + described(known.grid()),
          "Give it the model's points, empty where it was not measured. For a long file, --set"
              + " data.curves."
              + known.name()
              + ".grid bins it.");
    }
    return new Column(known, read.rows());
  }

  private static String described(Grid grid) {
    return grid.size() == 1
        ? "one value"
        : "the "
            + grid.size()
            + " points "
            + Words.exact(grid.at(0))
            + ", "
            + Words.exact(grid.at(1))
            + " … "
            + Words.exact(grid.at(grid.size() - 1));
  }

  private static double level(String label, Variable known, String place) {
    double[] values =
        known.isFactor()
            ? Tabulate.values(known.levels().size(), level -> level)
            : new double[] {known.outcome(false), known.outcome(true)};
    return Arrays.stream(values)
        .boxed()
        .filter(
            value ->
                Words.folded(known.label(value)).equals(Words.folded(label))
                    || Words.number(known.label(value)) == Words.number(label))
        .min(Comparator.comparing(value -> !known.label(value).equals(label)))
        .orElseThrow(() -> Novelty.unknownLevel(place, label, known));
  }
}
