package io.fregmice.read;

import io.fregmice.data.Clusters;
import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Events;
import io.fregmice.impute.ImputeSettings;
import io.fregmice.impute.Support;
import io.fregmice.impute.Visits;
import io.fregmice.job.Job;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Makes the cohort that is imputed from the one that was read: visits, copies and derived
 * variables.
 */
record Preparation(Job job, SubjectTable subjects, Events events) {
  /**
   * Takes the data with all of the file's other variables, and its visit column if the job names
   * one.
   */
  CohortData apply(CohortData read, @Nullable Column visit) {
    ImputeSettings settings = job.impute().settings();
    CohortData.ClusterLabels cluster = read.cluster();
    CohortData data = read;
    if (visit != null && cluster != null) {
      VisitRows rows =
          new VisitRows(
              data,
              VisitRows.numbers(
                  visit, !job.variable(visit.name()).levels().isEmpty(), cluster, this::place));
      data = (settings.absentVisits() ? rows.completed(events) : rows).numbered(job);
    }
    Cohort cohort = data.cohort();
    List<Column> others = data.others();
    if (data.cluster() != null) {
      VisitRows.noteUneven(cohort, events);
      cohort =
          Visits.copied(
              cohort, settings, job.analysis().formula(), data.cluster().labels()::get, events);
      int[][] bySubject = Clusters.of(cohort).rows();
      // Rows that were added must not cost a later analysis its complete variables.
      others =
          others.stream()
              .map(
                  column ->
                      isComplete(read, column) && Visits.isShared(column, bySubject)
                          ? Visits.shared(column, bySubject)
                          : column)
              .toList();
    }
    List<String> ids = data.ids();
    IntFunction<String> place =
        row ->
            subjects.ids().contains(ids.get(row))
                ? place(subjects.ids().indexOf(ids.get(row)))
                : "an absent visit";
    cohort = new Deriving(job, place, events).apply(cohort).keep(job.names());
    cohort.columns().forEach(column -> Support.requireObserved(column, ""));
    cohort = settings.calls(job.analysis().formula()).extended(cohort, place);
    Map<String, List<String>> headers = new LinkedHashMap<>(data.headers());
    for (Column column : cohort.columns()) {
      Support.requireObserved(column, "");
      headers.putIfAbsent(column.name(), CohortData.plainHeaders(column.variable()));
    }
    return new CohortData(
        cohort,
        ids,
        headers,
        data.cluster(),
        others.stream().filter(column -> column.incomplete().length == 0).toList(),
        others.stream()
            .filter(column -> column.incomplete().length > 0)
            .map(Column::name)
            .toList());
  }

  private static boolean isComplete(CohortData read, Column column) {
    return read.others().stream()
        .anyMatch(other -> other.name().equals(column.name()) && other.incomplete().length == 0);
  }

  private String place(int row) {
    return subjects.table().source() + ", row " + subjects.table().number(row);
  }
}
