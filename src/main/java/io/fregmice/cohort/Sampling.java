package io.fregmice.cohort;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.fregmice.math.linear.Matrices;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that say how a job's rows were sampled.
 *
 * @param clusters nested levels, the outermost first
 * @param groupings those of the formula's random terms, each as the columns that it combines
 */
@SuppressWarnings("serial") // The lists are serializable.
public record Sampling(
    List<String> clusters,
    List<List<String>> groupings,
    @Nullable String weights,
    @Nullable String strata,
    @Nullable String psu)
    implements Serializable {
  /** Returns it with the groupings of a formula, and refuses those in a survey. */
  public Sampling with(List<List<String>> others) {
    if (isSurvey() && !others.isEmpty()) {
      throw new InputException(
          "analysis.formula",
          "random terms cannot be combined with data.weights, data.strata or data.psu",
          "Remove the random terms, and name the subject's column in data.cluster.");
    }
    return new Sampling(clusters, others, weights, strata, psu);
  }

  public boolean isSurvey() {
    return weights != null || strata != null || psu != null;
  }

  /** Returns the columns of labels, each with the key that names it. The weights are numbers. */
  public Map<String, String> labelled() {
    Map<String, String> keys = new LinkedHashMap<>();
    clusters.forEach(name -> keys.putIfAbsent(name, "data.cluster"));
    groupings.stream()
        .flatMap(List::stream)
        .forEach(name -> keys.putIfAbsent(name, "analysis.formula"));
    Optional.ofNullable(strata).ifPresent(name -> keys.putIfAbsent(name, "data.strata"));
    Optional.ofNullable(psu).ifPresent(name -> keys.putIfAbsent(name, "data.psu"));
    return keys;
  }

  /**
   * Returns the columns that name a subject: the innermost cluster, or else the finest grouping.
   */
  public List<String> subject(Map<String, List<String>> labels) {
    if (clusters.isEmpty()) {
      return groupings.stream()
          .max(Comparator.comparingInt(columns -> level(columns, labels).units()))
          .orElse(List.of());
    }
    // Where each patient of a site has one row, the site is what repeats.
    return IntStream.range(0, clusters.size())
        .mapToObj(j -> List.of(clusters.get(clusters.size() - 1 - j)))
        .filter(column -> level(column, labels).units() < of(column, labels).size())
        .findFirst()
        .orElse(clusters.subList(clusters.size() - 1, clusters.size()));
  }

  /** Returns each row's label in some columns together. */
  public static List<String> of(List<String> columns, Map<String, List<String>> labels) {
    List<List<String>> all =
        columns.stream().map(name -> requireNonNull(labels.get(name))).toList();
    return all.size() == 1
        ? all.get(0)
        : IntStream.range(0, all.get(0).size())
            .mapToObj(
                row ->
                    all.stream()
                        .map(each -> each.get(row).replace("\\", "\\\\").replace(":", "\\:"))
                        .collect(joining(":")))
            .toList();
  }

  private static Grouping level(List<String> columns, Map<String, List<String>> labels) {
    return Grouping.of(String.join(":", columns), of(columns, labels));
  }

  /**
   * Returns the structure of rows with these labels, and refuses one that contradicts the job.
   *
   * @param place names a row
   */
  public Structure structure(
      int size, Map<String, List<String>> labels, IntFunction<String> place, Events events) {
    List<String> subject = subject(labels);
    List<Grouping> levels =
        Stream.concat(clusters.stream().map(List::of), groupings.stream())
            .distinct()
            .map(columns -> level(columns, labels))
            .toList();
    for (Grouping level :
        clusters.size() > 1 || !groupings.isEmpty() ? levels : List.<Grouping>of()) {
      if (level.units() < 2) {
        throw new InputException(
            clusters.contains(level.name()) ? "data.cluster" : "analysis.formula",
            level.name() + " has one value, so it has no variance",
            "Leave that level out.");
      }
    }
    for (int j = 1; j < clusters.size(); j++) {
      requireNested(
          levels.get(j - 1),
          levels.get(j),
          labels,
          place,
          "List data.cluster from the outermost level in. If its labels start again in each "
              + clusters.get(j - 1)
              + ", make them unique.");
    }
    Structure structure =
        (subject.isEmpty()
                ? Structure.independent(size)
                : Structure.clusteredBy(of(subject, labels)))
            .withLevels(levels);
    return isSurvey() ? structure.withSurvey(survey(structure, labels, place, events)) : structure;
  }

  private static void requireNested(
      Grouping outer,
      Grouping inner,
      Map<String, List<String>> labels,
      IntFunction<String> place,
      String remedy) {
    int row = outer.firstSplit(inner);
    if (row >= 0) {
      throw new InputException(
          place.apply(row),
          inner.name()
              + " "
              + Words.quote(of(List.of(inner.name()), labels).get(row))
              + " is in another "
              + outer.name()
              + " here than in an earlier row",
          remedy);
    }
  }

  private Survey survey(
      Structure structure,
      Map<String, List<String>> labels,
      IntFunction<String> place,
      Events events) {
    List<String> names =
        strata == null ? Collections.nCopies(structure.size(), "") : of(List.of(strata), labels);
    Grouping layers = Grouping.of("stratum", names);
    Grouping units =
        psu == null
            ? structure.outermost().orElseThrow()
            : Grouping.of(
                "PSU", of(Stream.of(strata, psu).filter(Objects::nonNull).toList(), labels));
    if (!clusters.isEmpty()) {
      requireNested(
          psu == null ? layers : units,
          level(clusters.subList(0, 1), labels),
          labels,
          place,
          "Each cluster must lie within one PSU and one stratum. Correct the row, or remove that"
              + " level from data.cluster.");
    }
    int[] stratumOf = new int[units.units()];
    IntStream.range(0, structure.size())
        .forEach(row -> stratumOf[units.unitOf()[row]] = layers.unitOf()[row]);
    Survey survey =
        new Survey(
            weights(structure.size(), labels, place), units.unitOf(), stratumOf, psu != null);
    if (survey.freedom() < 1) {
      throw new InputException(
          psu == null ? "data.strata" : "data.psu",
          "no stratum has two sampling units, so the design gives no variance",
          "Check the two columns, or merge strata.");
    }
    int[] sizes = survey.stratumSizes();
    List<String> lone =
        IntStream.range(0, names.size())
            .filter(row -> sizes[layers.unitOf()[row]] == 1)
            .mapToObj(row -> Words.quote(names.get(row)))
            .distinct()
            .toList();
    if (!lone.isEmpty()) {
      events.warn(
          EventCode.LONE_PSU,
          (lone.size() == 1
                  ? "Stratum " + lone.get(0) + " has"
                  : "The strata " + Words.list(lone) + " each have")
              + " only one sampling unit, which was centred at the mean of all. That tends to"
              + " overstate the variance. If the file is part of a survey, give the whole of it and"
              + " use analysis.subset; otherwise merge similar strata.");
    }
    return survey;
  }

  private double[] weights(int size, Map<String, List<String>> labels, IntFunction<String> place) {
    if (weights == null) {
      return Matrices.filled(size, 1);
    }
    double[] values = of(List.of(weights), labels).stream().mapToDouble(Words::number).toArray();
    for (int row = 0; row < size; row++) {
      if (!(values[row] >= 0)) {
        throw new InputException(
            place.apply(row),
            "the weight in "
                + weights
                + " is "
                + (values[row] < 0 ? "negative" : "missing, or not a number"),
            "Correct it, or give 0 to a row that is not to be analysed.");
      }
    }
    double largest = Arrays.stream(values).max().orElse(0);
    if (largest == 0) {
      throw new InputException(
          "data.weights", "every weight in " + weights + " is 0", "Name another column.");
    }
    return Arrays.stream(values).map(weight -> weight / largest).toArray();
  }
}
