package io.fregmice.app.input;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Sampling;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A cohort with what ties it to its file.
 *
 * @param headers each variable's columns in the input
 * @param cluster the subjects' labels, or null
 * @param design the columns of the job's {@link Sampling}, as text
 * @param others the file's other variables that have no gap, which a later analysis may use
 * @param unimputed the names of the file's other variables that have gaps
 */
public record CohortData(
    Cohort cohort,
    List<String> ids,
    Map<String, List<String>> headers,
    @Nullable ClusterLabels cluster,
    Map<String, List<String>> design,
    List<Column> others,
    List<String> unimputed) {
  /** The cluster column's name, and each subject's label in it. */
  @SuppressWarnings("serial") // The list is serializable.
  public record ClusterLabels(String name, List<String> labels) implements Serializable {}

  /** Returns the columns as a cohort, in clusters if there are any. */
  public static Cohort cohortOf(List<Column> columns, @Nullable ClusterLabels cluster) {
    return cluster == null
        ? Cohort.of(columns)
        : new Cohort(columns, Structure.clusteredBy(cluster.labels));
  }

  /** Returns the names of a variable's columns where no input file names them. */
  public static List<String> plainHeaders(Variable variable) {
    return !variable.isCurve()
        ? List.of(variable.name())
        : Arrays.stream(variable.grid().points())
            .mapToObj(t -> variable.name() + "_" + Words.exact(t))
            .toList();
  }

  /** Returns the columns of the design that the subjects' labels do not give. */
  public Map<String, List<String>> furtherDesign() {
    Map<String, List<String>> further = new LinkedHashMap<>(design);
    further.keySet().removeIf(name -> cluster != null && name.equalsIgnoreCase(cluster.name));
    return further;
  }

  public CohortData with(Cohort newCohort) {
    return with(newCohort, others);
  }

  /** Returns the data with other values in the same rows. */
  CohortData with(Cohort newCohort, List<Column> newOthers) {
    return new CohortData(newCohort, ids, headers, cluster, design, newOthers, unimputed);
  }
}
