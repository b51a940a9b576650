package io.fregmice.testing;

import static java.util.stream.Collectors.joining;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A simulated file and a job for it, with features combined at random. Many are tiny or awkward.
 */
public final class RandomJob {
  private static final int IDLE = 12;

  private final Randomness random;
  private final int visits;
  private final int points;

  /** Whether effects bend, are modified, have unequal variances, a sharp peak, or uneven noise. */
  private final boolean bent;

  private final boolean modified;
  private final boolean unequal;
  private final boolean sharp;
  private final boolean uneven;

  private final int[] subjectOf;
  private final Map<String, double[]> columns = new LinkedHashMap<>();
  private final List<String> keys = new ArrayList<>();
  private final String formula;

  public RandomJob(long seed) {
    this(seed, 0);
  }

  /** Makes one with so many more subjects. */
  public RandomJob(long seed, int more) {
    random = new Seed(seed).start();
    visits = pick(1, 1, 2, 4);
    int subjects = more + pick(6, 12, 25, 40, 70);
    subjectOf = IntStream.range(0, subjects * visits).map(row -> row / visits).toArray();
    bent = chance(0.25);
    modified = chance(0.25);
    unequal = chance(0.25);
    sharp = chance(0.2);
    uneven = chance(0.2);
    points = sharp ? 30 : 6;
    generate();
    hide();
    formula = chooseModel();
    chooseImputation();
    chooseBlanks();
  }

  public String formula() {
    return formula;
  }

  public String[] keys() {
    return keys.toArray(String[]::new);
  }

  /** Writes the data, less some visits. */
  public Path write(Path file) {
    StringBuilder text = new StringBuilder(String.join(",", columns.keySet()) + "\n");
    for (int row = 0; row < subjectOf.length; row++) {
      int own = row;
      if (row % visits == 0 || row % 7 > 0) {
        text.append(
            columns.entrySet().stream()
                .map(column -> cell(column.getKey(), column.getValue()[own]))
                .collect(joining(",", "", "\n")));
      }
    }
    return Tables.write(file, text.toString());
  }

  private static String cell(String name, double value) {
    return Double.isNaN(value)
        ? "NA"
        : Set.of("arm", "site", "grade").contains(name) ? name + (int) value : Words.exact(value);
  }

  private void generate() {
    add("subject", row -> subjectOf[row]);
    add("visit", row -> row % visits);
    add("centre", row -> Math.floorDiv(subjectOf[row], 3));
    add("rater", row -> row % 5);
    add("stratum", row -> Math.floorDiv(subjectOf[row], 6));
    add("region", row -> Math.floorDiv(subjectOf[row], 3) % 4 + 0.5);
    columns.put("share", ofSubjects(() -> random.uniform() < 0.05 ? 0 : Math.exp(random.normal())));
    double[] arm = add("arm", row -> subjectOf[row] % 2);
    double[] own = ofSubjects(random::normal);
    columns.put("sex", ofSubjects(() -> random.bernoulli(0.4)));
    columns.put("site", ofSubjects(() -> random.category(new double[] {5, 4, 1})));
    double[] height = ofSubjects(() -> 170 + 8 * random.normal());
    columns.put("height", height);
    // It is constant within the subjects of one arm only.
    double[] dose = add("dose", row -> arm[row] == 0 ? own[row] : random.normal());
    double[] weight = add("weight", row -> 70 + 5 * own[row] + 3 * random.normal());
    add("total", row -> height[row] + weight[row]);
    add("marker", row -> Math.exp(random.normal()));
    add("pain", row -> Math.max(0, own[row] + random.normal()));
    add("falls", row -> random.poisson(Math.exp(0.5 + own[row] / 2)));
    add("grade", row -> random.below(4));
    double[] signal =
        IntStream.range(0, arm.length)
            .mapToDouble(
                row ->
                    (arm[row] + dose[row] + own[row]) / 2
                        + (bent ? 2 * Math.cos(2 * dose[row]) : 0)
                        + (modified ? (1 - 2 * arm[row]) * (height[row] - 170) / 8 : 0))
            .toArray();
    double[] spread = Tabulate.values(arm.length, row -> unequal ? 0.3 + 2 * arm[row] : 1);
    add("y", row -> signal[row] + spread[row] * random.normal());
    double rarity = pick(0, 0, 2);
    add("event", row -> random.bernoulli(1 / (1 + Math.exp(rarity - signal[row]))));
    add("count", row -> random.poisson(Math.exp(signal[row] - rarity)));
    add("time", row -> Math.ceil(20 * random.exponential() * Math.exp(-signal[row])));
    add("died", row -> random.bernoulli(0.7));
    for (String curve : List.of("W", "Y")) {
      double[] level = random.normals(arm.length);
      for (int t = 0; t < points; t++) {
        double share = (double) t / points;
        double peak = sharp && t == points / 2 ? 8 : 0;
        double scale = uneven ? Math.pow(100, -share) : 1;
        add(
            curve + "_" + t,
            row ->
                scale
                    * (share * signal[row]
                        + peak * arm[row]
                        + spread[row] * (level[row] + random.normal() / 2)));
      }
    }
    IntStream.range(0, IDLE).forEach(k -> add(idle(k), row -> random.normal()));
    if (chance(0.1)) {
      dose[random.below(dose.length)] = 300;
    }
  }

  private void hide() {
    double rate = pick(0.05, 0.2, 0.45);
    for (String name :
        List.of(
            "region", "sex", "site", "height", "dose", "weight", "total", "marker", "pain", "falls",
            "grade", "y", "event", "count", "W", "Y")) {
      double share = chance(0.6) ? rate : 0;
      boolean curve = !columns.containsKey(name);
      boolean partly = chance(0.5);
      double[] lost =
          chance(0.5)
              ? ofSubjects(() -> random.bernoulli(share))
              : IntStream.range(0, subjectOf.length)
                  .mapToDouble(row -> random.bernoulli(share))
                  .toArray();
      for (int row = 0; row < lost.length; row++) {
        for (int t = 0; lost[row] == 1 && t < (curve ? points : 1); t++) {
          if (!curve || !partly || chance(0.5)) {
            columns.get(curve ? name + "_" + t : name)[row] = Double.NaN;
          }
        }
      }
    }
  }

  private String chooseModel() {
    String response =
        pick(
            "y",
            "y",
            "Y",
            "Y",
            "event",
            "count",
            "log(marker)",
            "Surv(time, died)",
            "Surv(I(time / 3), time, died)",
            "grade",
            "site",
            "marker",
            "mean(Y > 0, from = 1, to = 4)");
    Set<String> terms = new LinkedHashSet<>(List.of("arm"));
    for (int more = random.below(3); more >= 0; more--) {
      terms.add(
          pick(
              "sex",
              "site",
              "dose",
              "arm*dose",
              "s(dose, k = 4)",
              "bmi",
              "total",
              "height",
              "pain",
              "I(pain > 0)",
              "log(falls + 1)",
              "falls",
              "grade",
              "W",
              "arm*sex",
              "region",
              "I(site == 'site1')",
              "peak(W)",
              response.startsWith("Surv") ? "strata(sex)" : "arm*site",
              response.equals("Y") ? "concurrent(W)" : "weight"));
    }
    terms.removeIf(term -> term.contains(response));
    if (response.equals("marker") || (response.equals("event") && chance(0.3))) {
      keys.add("analysis.family=poisson");
    }
    if (chance(0.4)) {
      keys.add(
          "analysis.contrasts.arms={of: arm"
              + (terms.contains("arm*sex") ? ", by: sex" : "")
              + (Set.of("event", "count", "marker", "grade").contains(response) && chance(0.5)
                  ? ", scale: ratio}"
                  : "}"));
    }
    keys.add(
        "variables={bmi: {derive: weight/(height/100)^2}, total: {derive: height + weight}, pain:"
            + " {min: 0}, falls: {type: count}, count: {type: count}, grade: {type: ordinal,"
            + " levels: [grade0, grade1, grade2, grade3]}}");
    if (chance(0.3)) {
      keys.add("variables.weight={min: 40, max: 100}");
    }
    if (Set.of("y", "Y", "log(marker)").contains(response) && chance(0.4)) {
      terms.add(
          visits == 1
              ? pick("(1 | centre)", "(1 | centre) + (1 | rater)", "(1 + dose || rater)")
              : pick(
                  "(1 | subject)",
                  "(1 + visit | subject)",
                  "(1 | centre/subject)",
                  "(1 | subject) + (1 | rater)",
                  "(1 + dose | centre)"));
    }
    return response + " ~ " + String.join(" + ", terms);
  }

  private void chooseImputation() {
    keys.add(
        "impute={m: 2, iterations: 3, auxiliary: ["
            + pick(
                "dose", "dose, sex", "dose, total", "dose, falls, pain", "dose, W", "dose, height")
            + (chance(0.15)
                ? IntStream.range(0, IDLE).mapToObj(k -> ", " + idle(k)).collect(joining())
                : "")
            + "]}");
    keys.add("analysis.compare=[]");
    if (chance(0.1)) {
      keys.addAll(List.of("impute.m=auto", "impute.m-max=2"));
    }

    if (visits > 1) {
      keys.add("data.cluster=" + pick("subject", "subject", "[centre, subject]"));
      if (chance(0.6)) {
        keys.addAll(
            List.of(
                "data.visit=visit",
                "impute.absent-visits="
                    + (chance(0.5) && !formula.startsWith("Surv") && !formula.contains("rater"))));
      }
    }
    if (!formula.contains("|") && chance(0.25)) {
      keys.addAll(
          pick(
              List.of("data.weights=share"),
              List.of("data.psu=centre"),
              List.of("data.weights=share", "data.strata=stratum", "data.psu=centre")));
    }
    if (chance(0.15)) {
      keys.add("analysis.subset=" + pick("centre > 0", "arm == 'arm1' | centre < 9"));
    }
    if (chance(0.35)) {
      keys.add("impute.by=" + (visits > 1 && chance(0.2) ? "visit" : "arm"));
    }
    if (chance(0.3)) {
      keys.add(
          pick(
              "impute.compatible=true",
              "impute.compatible=false",
              "impute.margins=normal",
              "impute.models.dose.method=pmm"));
    }
    if (chance(0.2)) {
      keys.add(pick("impute.learn=false", "analysis.adapt=false", "analysis.basis.response=5"));
    }
    if (chance(0.2) && Arrays.stream(columns.get("dose")).anyMatch(Double::isNaN)) {
      keys.add("sensitivity.a={variable: dose, delta: [0, 1]}");
    }
  }

  /** A value past a limit is written as the limit, which the job declares. */
  private void chooseBlanks() {
    if (chance(0.15)) {
      Arrays.setAll(columns.get("marker"), row -> Math.max(0.4, columns.get("marker")[row]));
      keys.add("variables.marker.below={0.4: 0.4}");
    }
    String curve = pick("W", "Y");
    if (chance(0.15)) {
      for (int t = 0; t < points; t++) {
        double[] values = columns.get(curve + "_" + t);
        Arrays.setAll(values, row -> Math.min(1.5, values[row]));
      }
      keys.add("variables." + curve + ".above={1.5: 1.5}");
    }
    if (chance(0.15)) {
      add("stay", row -> subjectOf[row] % 3 == 0 ? 2 + subjectOf[row] % 4 : points);
      keys.add("variables." + pick("W", "Y") + ".until=stay");
    }
    if (chance(0.2)) {
      keys.add(
          "variables."
              + pick("pain", "falls", "dose")
              + pick(".applies-when={sex: [1]}", ".applies-when={site: [site0, site2]}"));
      keys.add(keys.get(keys.size() - 1).replaceFirst("applies-when.*", "otherwise=0"));
    }
    if (chance(0.1)) {
      keys.add("data.subset=centre != 1");
    }
  }

  /** Names an auxiliary variable that predicts nothing. Digits would make them a curve's points. */
  private static String idle(int k) {
    return "idle" + (char) ('a' + k);
  }

  private double[] add(String name, IntToDoubleFunction value) {
    double[] values = IntStream.range(0, subjectOf.length).mapToDouble(value).toArray();
    columns.put(name, values);
    return values;
  }

  private double[] ofSubjects(DoubleSupplier value) {
    return Matrices.entries(
        DoubleStream.generate(value).limit(subjectOf.length / visits).toArray(), subjectOf);
  }

  private boolean chance(double probability) {
    return random.uniform() < probability;
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.below(choices.length)];
  }

  @Override
  public String toString() {
    return formula + " with " + keys;
  }
}
