package io.fregmice.app.input;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.job.Job;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Numbers a cohort's visits, and adds rows for those that subjects lack. */
record VisitRows(CohortData data, double[] numbers) {
  /** Past this many rows for each one in the file, the column holds times and not visits. */
  private static final int MOST_ADDED = 10;

  /** Refuses a column that does not number each subject's visits, each once. */
  static double[] numbers(
      Column visit, boolean ordered, CohortData.ClusterLabels cluster, IntFunction<String> place) {
    Variable variable = visit.variable();
    if (variable.isCurve()
        || (variable.isFactor()
            && !ordered
            && variable.levels().stream().anyMatch(level -> Double.isNaN(Words.number(level))))) {
      throw new InputException(
          "data.visit",
          visit.name() + " is not a column of numbers, so the visits have no order",
          "List its values in variables." + visit.name() + ".levels, from the first on.");
    }
    double[] numbers = Tabulate.values(visit.rows(), row -> variable.number(row[0]));
    Map<Map.Entry<String, Double>, Integer> seen = new HashMap<>();
    for (int row = 0; row < numbers.length; row++) {
      if (Double.isNaN(numbers[row])) {
        throw new InputException(
            place.apply(row),
            "the visit is missing, and every row needs one",
            "Fill it in, or remove data.visit.");
      }
      String subject = cluster.labels().get(row);
      Integer earlier = seen.put(Map.entry(subject, numbers[row]), row);
      if (earlier != null) {
        throw new InputException(
            place.apply(row),
            "subject "
                + Words.quote(subject)
                + " has visit "
                + variable.label(visit.scalar(row))
                + " again, as in "
                + place.apply(earlier),
            "Remove or renumber one of the rows, or remove data.visit.");
      }
    }
    return numbers;
  }

  /** Says so if subjects have different numbers of rows. */
  static void noteUneven(Cohort cohort, Events events) {
    IntSummaryStatistics sizes =
        Arrays.stream(cohort.structure().bySubject())
            .mapToInt(own -> own.length)
            .summaryStatistics();
    if (sizes.getMin() < sizes.getMax()) {
      events.notice(
          EventCode.UNEVEN_VISITS,
          "Subjects have from "
              + sizes.getMin()
              + " to "
              + sizes.getMax()
              + " rows. If the others are missed visits, set "
              + (cohort.structure().visits().isEmpty() ? "data.visit and " : "")
              + "impute.absent-visits, so that dropout is allowed for.");
    }
  }

  /**
   * Returns the data with a row for each subject and visit, in that order. New rows have only gaps.
   */
  VisitRows completed(Events events) {
    double[] visits = Arrays.stream(numbers).distinct().sorted().toArray();
    Cohort cohort = data.cohort();
    Limits.check(
        (long) visits.length * cohort.structure().subjects(),
        (long) MOST_ADDED * cohort.size(),
        "impute.absent-visits: rows for every subject and visit",
        "Let data.visit name the planned visit, and not its date.");
    int[] sources = new int[visits.length * cohort.structure().subjects()];
    Arrays.fill(sources, -1);
    CohortData.ClusterLabels cluster = requireNonNull(data.cluster());
    IntStream.range(0, cohort.size())
        .forEach(
            row ->
                sources[
                        cohort.structure().subjectOf()[row] * visits.length
                            + Arrays.binarySearch(visits, numbers[row])] =
                    row);
    List<String> labels =
        cluster.labels().stream()
            .distinct()
            .flatMap(label -> Collections.nCopies(visits.length, label).stream())
            .toList();
    double[] all = Tabulate.values(sources.length, j -> visits[j % visits.length]);
    Set<String> taken = new HashSet<>(data.ids());
    List<String> ids = new ArrayList<>();
    for (int j = 0; j < sources.length; j++) {
      String id =
          sources[j] >= 0 ? data.ids().get(sources[j]) : labels.get(j) + "/" + Words.exact(all[j]);
      while (sources[j] < 0 && !taken.add(id)) {
        id += "+";
      }
      ids.add(id);
    }
    if (sources.length > cohort.size()) {
      events.notice(
          EventCode.ABSENT_VISITS,
          Words.count(sources.length - cohort.size(), "row")
              + " for absent visits joined the data, so that each subject has "
              + visits.length
              + ".");
    }
    CohortData.ClusterLabels longer = new CohortData.ClusterLabels(cluster.name(), labels);
    return new VisitRows(
        new CohortData(
            CohortData.cohortOf(spread(cohort.columns(), sources), longer),
            ids,
            data.headers(),
            longer,
            designOfSubjects(visits.length),
            spread(data.others(), sources),
            data.unimputed()),
        all);
  }

  /**
   * Returns the design for so many rows of each subject. An absent visit must be known to share it.
   */
  private Map<String, List<String>> designOfSubjects(int visits) {
    int[][] bySubject = data.cohort().structure().bySubject();
    Map<String, List<String>> design = new LinkedHashMap<>(data.design());
    design.replaceAll(
        (name, labels) -> {
          if (Arrays.stream(bySubject)
              .anyMatch(own -> Arrays.stream(own).mapToObj(labels::get).distinct().count() > 1)) {
            throw new InputException(
                "impute.absent-visits",
                name + " varies within subjects, so an absent visit's is not known",
                "Add those rows to the file, each with its " + name + ", and remove the key.");
          }
          return Arrays.stream(bySubject)
              .flatMap(own -> Collections.nCopies(visits, labels.get(own[0])).stream())
              .toList();
        });
    return design;
  }

  private static List<Column> spread(List<Column> columns, int[] sources) {
    return columns.stream()
        .map(
            column -> {
              double[] absent = Matrices.filled(column.width(), Double.NaN);
              return new Column(
                  column.variable(),
                  Tabulate.rows(sources, row -> row < 0 ? absent : column.rows()[row]));
            })
        .toList();
  }

  /** Returns the data with visits numbered, and with what the visit's number decides filled in. */
  CohortData numbered(Job job) {
    int[][] byVisit =
        IntStream.range(0, numbers.length)
            .boxed()
            .collect(Collectors.groupingBy(row -> numbers[row]))
            .values()
            .stream()
            .map(rows -> rows.stream().mapToInt(row -> row).toArray())
            .toArray(int[][]::new);
    UnaryOperator<Column> filled =
        column ->
            column.name().equalsIgnoreCase(job.data().visit())
                    || (column.width() == 1
                        && !column.name().equals(job.analysis().formula().response())
                        && column.distinct().length == byVisit.length
                        && column.observed().length > 2 * byVisit.length
                        && column.isConstantIn(byVisit))
                ? column.sharedIn(byVisit)
                : column;
    return data.with(
        new Cohort(
            data.cohort().columns().stream().map(filled).toList(),
            data.cohort().structure().withVisits(numbers)),
        data.others().stream().map(filled).toList());
  }
}
