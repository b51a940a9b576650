package io.fregmice.cohort;

import static java.util.stream.Collectors.joining;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a cohort's rows were sampled: which share a subject or another level, in what order, with
 * what weights, and whose each variable is. It alone selects and resamples rows, and names the
 * independent units of a variance.
 */
@SuppressWarnings("serial") // The set is serializable.
public final class Structure implements Serializable {
  private final int[] subjectOf;
  private final int subjects;
  private final boolean clustered;
  private final double @Nullable [] visits;
  private final Set<String> perSubject;

  /** Every level that the job names, the subjects' and any PSUs among them. */
  private final List<Grouping> levels;

  private final @Nullable Survey survey;
  private final @Nullable Domain domain;
  private final Blanks blanks;

  /**
   * The rows that are analysed.
   *
   * @param condition as the job writes it; empty if only weights of zero leave rows out
   */
  private record Domain(String condition, BitSet rows) implements Serializable {}

  private transient volatile @Nullable Order order;

  /** Each subject's rows in the order of their visits, and each row's visit in usual gaps. */
  private record Order(int[][] rows, double[] times) {}

  private Structure(
      int[] subjectOf,
      boolean clustered,
      double @Nullable [] visits,
      Set<String> perSubject,
      List<Grouping> levels,
      @Nullable Survey survey,
      @Nullable Domain domain,
      Blanks blanks) {
    this.blanks = blanks;
    this.levels = levels;
    this.survey = survey;
    this.domain = domain;
    this.subjectOf = subjectOf;
    this.clustered = clustered;
    this.visits = visits;
    this.perSubject = Set.copyOf(perSubject);
    subjects = Arrays.stream(subjectOf).max().orElse(-1) + 1;
  }

  /** Returns the structure in which each row is a subject. */
  public static Structure independent(int size) {
    return new Structure(
        Ordering.all(size), false, null, Set.of(), List.of(), null, null, Blanks.NONE);
  }

  /** Returns the structure in which rows of equal label are one subject's. */
  public static Structure clusteredBy(List<?> labels) {
    return new Structure(
        Grouping.of("", labels).unitOf(), true, null, Set.of(), List.of(), null, null, Blanks.NONE);
  }

  public Structure withVisits(double[] numbers) {
    return new Structure(subjectOf, clustered, numbers, perSubject, levels, survey, domain, blanks);
  }

  Structure withPerSubject(Set<String> names) {
    return new Structure(subjectOf, clustered, visits, names, levels, survey, domain, blanks);
  }

  Structure withLevels(List<Grouping> all) {
    return new Structure(subjectOf, clustered, visits, perSubject, all, survey, domain, blanks);
  }

  /** A row of weight zero is outside every domain. */
  Structure withSurvey(Survey design) {
    Structure surveyed =
        new Structure(
            subjectOf,
            clustered,
            visits,
            perSubject,
            design.staged()
                ? Stream.concat(levels.stream(), Stream.of(design.psus())).toList()
                : levels,
            design,
            domain,
            blanks);
    return Arrays.stream(design.weights()).allMatch(weight -> weight > 0)
        ? surveyed
        : surveyed.within("", row -> design.weights()[row] > 0);
  }

  /** Returns the structure in which only the rows that meet a condition are analysed. */
  public Structure within(String condition, IntPredicate meets) {
    BitSet rows = new BitSet();
    IntStream.range(0, size()).filter(row -> isAnalysed(row) && meets.test(row)).forEach(rows::set);
    return new Structure(
        subjectOf,
        clustered,
        visits,
        perSubject,
        levels,
        survey,
        new Domain(condition, rows),
        blanks);
  }

  public Structure with(Blanks others) {
    return new Structure(subjectOf, clustered, visits, perSubject, levels, survey, domain, others);
  }

  public Blanks blanks() {
    return blanks;
  }

  public boolean isAnalysed(int row) {
    return domain == null || domain.rows.get(row);
  }

  /** Returns the condition that analysed rows meet, if the job has one. */
  public Optional<String> subset() {
    return Optional.ofNullable(domain).map(Domain::condition).filter(text -> !text.isEmpty());
  }

  public Optional<Survey> survey() {
    return Optional.ofNullable(survey);
  }

  /** Returns the rows' sampling weights, with a mean of 1. */
  public double[] weights() {
    return survey == null ? Matrices.filled(size(), 1) : survey.relativeWeights();
  }

  /** Returns the level of this name, which the job has. */
  public Grouping level(String name) {
    return levels.stream().filter(level -> level.name().equals(name)).findFirst().orElseThrow();
  }

  List<Grouping> levels() {
    return levels;
  }

  /** Returns the subjects as a level. */
  public Grouping ofSubjects() {
    Grouping own = new Grouping("subject", subjectOf, subjects, perSubject);
    return levels.stream()
        .filter(own::sameAs)
        .findFirst()
        .map(named -> named.owning(perSubject))
        .orElse(own);
  }

  /** Returns the levels whose units have several rows: any subjects first, and then the others. */
  public List<Grouping> groupings() {
    return Stream.concat(
            Stream.of(ofSubjects()).filter(unused -> repeats()), otherLevels().stream())
        .toList();
  }

  /** Returns those that are not the subjects. */
  public List<Grouping> otherLevels() {
    List<Grouping> others = new ArrayList<>();
    levels.stream()
        .filter(
            level ->
                level.units() > 1
                    && level.units() < size()
                    && !Arrays.equals(level.unitOf(), subjectOf)
                    && others.stream().noneMatch(level::sameAs))
        .forEachOrdered(others::add);
    return others;
  }

  /**
   * Returns the level that holds all others, whose units are independent; none if levels are
   * crossed.
   */
  public Optional<Grouping> outermost() {
    return levels.isEmpty()
        ? Optional.of(ofSubjects())
        : levels.stream().filter(level -> levels.stream().allMatch(level::contains)).findFirst();
  }

  /**
   * Returns the structure whose subjects are the widest units in which a variable has one value.
   */
  public Structure owning(String variable) {
    return levels.stream()
        .filter(
            level ->
                level.variables().contains(variable)
                    && !(isPerSubject(variable) && level.units() >= subjects))
        .min(Comparator.comparingInt(Grouping::units))
        .map(
            own ->
                new Structure(
                    own.unitOf(),
                    true,
                    null,
                    own.variables(),
                    levels.stream().filter(level -> level.contains(own)).toList(),
                    survey,
                    domain,
                    blanks))
        .orElse(this);
  }

  /**
   * Returns the structure of some rows. What is the subject's in the whole stays so in the part.
   */
  public Structure select(int[] rows) {
    return new Structure(
        clustered ? renumbered(rows) : Ordering.all(rows.length),
        clustered,
        visits == null ? null : Matrices.entries(visits, rows),
        perSubject,
        levels.stream().map(level -> level.select(rows)).toList(),
        survey == null ? null : survey.select(rows),
        domain == null ? null : selected(domain, rows),
        blanks.select(rows));
  }

  /**
   * Returns the structure of a sample of its outermost units, in which each copy of one is a new
   * unit.
   *
   * @param copyOf for each of the rows, the copy that it is in
   * @param strata each copy's, in a survey
   */
  public Structure resampled(int[] rows, int[] copyOf, int[] strata) {
    BiFunction<String, int[], Grouping> apart =
        (name, unitOf) ->
            Grouping.of(
                name,
                IntStream.range(0, rows.length)
                    .mapToObj(j -> (long) copyOf[j] * size() + unitOf[rows[j]])
                    .toList());
    return new Structure(
        clustered ? apart.apply("", subjectOf).unitOf() : Ordering.all(rows.length),
        clustered,
        visits == null ? null : Matrices.entries(visits, rows),
        Set.of(),
        levels.stream().map(level -> apart.apply(level.name(), level.unitOf())).toList(),
        survey == null
            ? null
            : new Survey(Matrices.entries(survey.weights(), rows), copyOf, strata, survey.staged()),
        domain == null ? null : selected(domain, rows),
        blanks.select(rows));
  }

  private static Domain selected(Domain whole, int[] rows) {
    BitSet some = new BitSet();
    IntStream.range(0, rows.length).filter(j -> whole.rows.get(rows[j])).forEach(some::set);
    return new Domain(whole.condition, some);
  }

  private int[] renumbered(int[] rows) {
    return Grouping.of("", Ordering.pick(subjectOf, rows)).unitOf();
  }

  /** Returns the bootstrap of these rows, by whole subjects. */
  public Bootstrap bootstrap(int[] rows) {
    return new Bootstrap(rows, renumbered(rows));
  }

  public int size() {
    return subjectOf.length;
  }

  public int subjects() {
    return subjects;
  }

  /** Returns each row's subject, numbered from 0 in order of appearance. */
  public int[] subjectOf() {
    return subjectOf;
  }

  /** Whether the job named the subjects. */
  public boolean clustered() {
    return clustered;
  }

  /** Whether any subject has several rows. */
  public boolean repeats() {
    return subjects < size();
  }

  /** Whether a variable belongs to the subject, and not to the row. {@link Levels} decides it. */
  public boolean isPerSubject(String variable) {
    return repeats() && perSubject.contains(variable);
  }

  /** Returns the number of each row's visit, if the job names one. */
  public Optional<double[]> visits() {
    return Optional.ofNullable(visits);
  }

  /** Returns each subject's rows, in the order of their visits. */
  public int[][] bySubject() {
    return order().rows;
  }

  /** Returns all the rows of this row's subject. */
  public int[] with(int row) {
    return bySubject()[subjectOf[row]];
  }

  /** Returns each row's visit, in units of the usual gap; all 0 if visits are not numbered. */
  public double[] times() {
    return order().times;
  }

  private Order order() {
    Order known = order;
    if (known == null) {
      double[] numbers = visits == null ? new double[size()] : visits;
      int[][] rows = new int[subjects][];
      Arrays.stream(gather(subjectOf, Ordering.descending(Matrices.scaled(-1, numbers))))
          .forEach(own -> rows[subjectOf[own[0]]] = own);
      double[] gaps =
          Arrays.stream(rows)
              .flatMapToDouble(
                  own ->
                      IntStream.range(1, own.length)
                          .mapToDouble(j -> numbers[own[j]] - numbers[own[j - 1]]))
              .sorted()
              .toArray();
      double usual = gaps.length == 0 ? 0 : gaps[gaps.length / 2];
      known = new Order(rows, Matrices.scaled(usual > 0 ? 1 / usual : 0, numbers));
      order = known;
    }
    return known;
  }

  /** Returns the positions in a list of rows, gathered by subject. */
  public int[][] together(int[] listed) {
    return gather(Ordering.pick(subjectOf, listed), Ordering.all(listed.length));
  }

  /** Returns the positions in a list of rows, in sets that have no subject twice. */
  public int[][] apart(int[] listed) {
    int[] ranks = new int[listed.length];
    for (int[] positions : repeats() ? together(listed) : new int[0][]) {
      IntStream.range(0, positions.length).forEach(rank -> ranks[positions[rank]] = rank);
    }
    return gather(ranks, Ordering.all(listed.length));
  }

  /** Returns the items that share each key, the keys in order of appearance. */
  private static int[][] gather(int[] keys, int[] items) {
    Map<Integer, IntStream.Builder> gathered = new LinkedHashMap<>();
    for (int item : items) {
      gathered.computeIfAbsent(keys[item], unused -> IntStream.builder()).add(item);
    }
    return gathered.values().stream()
        .map(builder -> builder.build().toArray())
        .toArray(int[][]::new);
  }

  /** Returns what messages call one row: a subject, unless subjects have several. */
  public String rowNoun() {
    return clustered ? "row" : "subject";
  }

  /** Returns its size in words, such as "80 subjects" or "400 rows of 80 subjects". */
  public String sizeInWords() {
    if (levels.size() > 1 && survey == null) {
      return Words.count(size(), "row")
          + " in "
          + levels.stream()
              .map(level -> Words.count(level.units(), "level") + " of " + level.name())
              .collect(joining(" and "));
    }
    return Words.count(size(), rowNoun())
        + (clustered ? " of " + Words.count(subjects, "subject") : "");
  }
}
