package io.fregmice.app.input;

import io.fregmice.app.job.Job;
import io.fregmice.cohort.Censored;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Sampling;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.message.Events;
import io.fregmice.pipeline.Preparation;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the visits of what was read, prepares it, and sets the file's other variables aside.
 *
 * @param censored each variable's values past a limit, by the table's row
 * @param isSampled whether a curve has its values in only a sample of the rows
 */
record Assembly(
    Job job,
    SubjectTable subjects,
    Map<String, Map<Integer, Censored>> censored,
    Predicate<String> isSampled,
    Events events) {
  /**
   * Takes the data with all of the file's other variables, and its visit column if the job names
   * one.
   */
  CohortData apply(CohortData read, @Nullable Column visit) {
    ImputeSettings settings = job.impute().settings();
    CohortData.ClusterLabels cluster = read.cluster();
    Sampling sampling = job.data().sampling();
    Structure structure = sampling.structure(read.ids().size(), read.design(), this::place, events);
    CohortData data = read;
    if (visit != null && cluster != null) {
      VisitRows rows =
          new VisitRows(
              data,
              VisitRows.numbers(
                  visit, !job.variable(visit.name()).levels().isEmpty(), cluster, this::place));
      data = (settings.absentVisits() ? rows.completed(events) : rows).numbered(job);
      // Rows may have been added and sorted.
      structure =
          sampling
              .structure(data.ids().size(), data.design(), this::place, new Events())
              .withVisits(data.cohort().structure().visits().orElseThrow());
    }
    Cohort cohort = new Cohort(data.cohort().columns(), structure);
    List<Column> others = data.others();
    if (data.cluster() != null) {
      if (visit != null || (!sampling.clusters().isEmpty() && !job.data().keepsDaysApart())) {
        VisitRows.noteUneven(cohort, events);
      }

      int[][] bySubject = cohort.structure().bySubject();
      // Rows that were added must not cost a later analysis its complete variables.
      others =
          others.stream()
              .map(
                  column ->
                      isComplete(read, column) && column.isConstantIn(bySubject)
                          ? column.sharedIn(bySubject)
                          : column)
              .toList();
    }
    List<String> ids = data.ids();
    Map<String, Integer> rowOf = new HashMap<>();
    subjects.ids().forEach(id -> rowOf.put(id, rowOf.size()));
    int[] sources = ids.stream().mapToInt(id -> rowOf.getOrDefault(id, -1)).toArray();
    IntFunction<String> place = row -> sources[row] < 0 ? "an absent visit" : place(sources[row]);
    UnaryOperator<Cohort> withBlanks =
        each ->
            new Censoring(job, censored, sources, events)
                .apply(
                    new Endings(job, place, events)
                        .apply(new Unasked(job, place, events).apply(each)));
    cohort =
        new Preparation(settings, job.analysis().formula(), place)
            .of(
                new Unasked(job, place, events).withPlainCases(cohort),
                data.cluster() == null ? ids::get : data.cluster().labels()::get,
                each ->
                    new Deriving(job, place, events)
                        .apply(withBlanks.apply(each))
                        .keep(job.names()),
                events);
    EventWords.warn(job, cohort, events);
    new BlankAdvice(job, cohort, others, events).warn(isSampled);
    Map<String, List<String>> headers = new LinkedHashMap<>(data.headers());
    for (Column column : cohort.columns()) {

      headers.putIfAbsent(column.name(), CohortData.plainHeaders(column.variable()));
    }
    List<String> unimputed =
        others.stream().filter(column -> column.incomplete().length > 0).map(Column::name).toList();
    return new CohortData(
        Subset.applied(job.analysis().subset(), cohort, others, unimputed),
        ids,
        headers,
        data.cluster(),
        data.design(),
        others.stream().filter(column -> column.incomplete().length == 0).toList(),
        unimputed);
  }

  private static boolean isComplete(CohortData read, Column column) {
    return read.others().stream()
        .anyMatch(other -> other.name().equals(column.name()) && other.incomplete().length == 0);
  }

  private String place(int row) {
    return subjects.table().source() + ", row " + subjects.table().number(row);
  }
}
