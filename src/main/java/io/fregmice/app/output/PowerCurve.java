package io.fregmice.app.output;

import static java.util.stream.Collectors.joining;

import io.fregmice.files.Location;
import io.fregmice.math.probability.StandardNormal;
import io.fregmice.message.Words;
import io.fregmice.pipeline.Estimator;
import io.fregmice.study.Hypothesis;
import io.fregmice.study.Measures;
import io.fregmice.study.Performance;
import io.fregmice.study.Setting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The power of one test against the size of the cohort, at one effect.
 *
 * @param others the levels of the study's factors besides n and effect
 * @param points from the smallest size up
 */
public record PowerCurve(
    String term,
    String unit,
    double effect,
    Map<String, String> others,
    double level,
    double pilotP,
    List<Point> points) {
  /** One size. A method that the study left out has NaN. */
  public record Point(int n, Measures.Value power, Measures.Value completeCases) {}

  /** Returns a study's curves; none unless its cohorts come from a finished run. */
  public static List<PowerCurve> of(StudyResults results) {
    Map<PowerCurve, List<Point>> curves = new LinkedHashMap<>();
    for (int s = 0; s < results.performances().size(); s++) {
      Setting setting = results.study().settings().get(s);
      Hypothesis tested = setting.hypothesis();
      if (tested != null) {
        Performance performance = results.performances().get(s);
        Function<Estimator, Measures.Value> power =
            method ->
                setting.methods().contains(method)
                    ? performance.power(method)
                    : new Measures.Value(Double.NaN, Double.NaN);
        Map<String, String> others = new LinkedHashMap<>();
        results.study().factors().stream()
            .filter(factor -> !factor.matches("n|effect"))
            .forEach(factor -> others.put(factor, setting.factors().getOrDefault(factor, "")));
        curves
            .computeIfAbsent(
                new PowerCurve(
                    tested.name(),
                    tested.unit(),
                    tested.effect(),
                    others,
                    setting.level(),
                    tested.pilotP(),
                    List.of()),
                unused -> new ArrayList<>())
            .add(
                new Point(
                    tested.size(), power.apply(Estimator.FREGMICE), power.apply(Estimator.CCA)));
      }
    }
    return curves.entrySet().stream()
        .map(
            entry -> {
              PowerCurve key = entry.getKey();
              return new PowerCurve(
                  key.term,
                  key.unit,
                  key.effect,
                  key.others,
                  key.level,
                  key.pilotP,
                  entry.getValue().stream().sorted(Comparator.comparingInt(Point::n)).toList());
            })
        .toList();
  }

  static void write(List<PowerCurve> curves, Location file) {
    Csv.write(
        file,
        Stream.concat(
                Stream.of("term", "n", "effect", "power", "mcse", "cca.power", "cca.mcse"),
                curves.get(0).others.keySet().stream()
                    .map(factor -> factor.matches("power|cca\\..*") ? "factor." + factor : factor))
            .toList(),
        csv ->
            curves.forEach(
                curve ->
                    curve.points.forEach(
                        point ->
                            csv.row(
                                curve.term,
                                point.n,
                                curve.effect,
                                point.power.est(),
                                point.power.mcse(),
                                point.completeCases.est(),
                                point.completeCases.mcse(),
                                List.copyOf(curve.others.values())))));
  }

  /**
   * Returns, in words, the size from which the power stays at or above a target. Between two sizes,
   * the probit of the power is taken as a line in √n, as it is for a z test.
   */
  String sizeFor(double target, Function<Point, Measures.Value> method) {
    int last =
        IntStream.range(0, points.size())
            .filter(j -> !(method.apply(points.get(j)).est() >= target))
            .max()
            .orElse(-1);
    if (last < 0 || last == points.size() - 1) {
      return (last < 0 ? "at most " : "more than ")
          + String.format(Locale.ROOT, "%,d", points.get(Math.max(0, last)).n);
    }
    ToDoubleFunction<Point> probit =
        point ->
            StandardNormal.quantile(Math.max(0.001, Math.min(0.999, method.apply(point).est())));
    Point low = points.get(last);
    Point high = points.get(last + 1);
    double share =
        (StandardNormal.quantile(target) - probit.applyAsDouble(low))
            / (probit.applyAsDouble(high) - probit.applyAsDouble(low));
    return String.format(
        Locale.ROOT,
        "about %,d",
        (long) Math.ceil(Math.pow((1 - share) * Math.sqrt(low.n) + share * Math.sqrt(high.n), 2)));
  }

  public String title() {
    return term
        + (effect == 1
            ? ", at the pilot's effect"
            : effect == 0
                ? ", with no effect"
                : ", at " + Words.exact(effect) + " times the pilot's effect")
        + others.entrySet().stream()
            .map(factor -> ", " + factor.getKey() + "=" + factor.getValue())
            .collect(joining());
  }

  /** Returns the sizes for 80% and 90% power. */
  public String sentence() {
    if (effect == 0) {
      return "For "
          + title()
          + ", the power is the test's level, which should be near "
          + Words.rounded(1 - level)
          + ".";
    }
    Function<Function<Point, Measures.Value>, String> sizes =
        method ->
            sizeFor(0.8, method)
                + " "
                + (unit.equals("subject") ? "subjects" : "units of " + unit)
                + " for 80% power, and "
                + sizeFor(0.9, method)
                + " for 90%";
    return "For "
        + title()
        + ":"
        + (Double.isNaN(points.get(0).power.est())
            ? ""
            : " multiple imputation needs " + sizes.apply(Point::power) + ".")
        + (Double.isNaN(points.get(0).completeCases.est())
            ? ""
            : " Complete cases need " + sizes.apply(Point::completeCases) + ".");
  }

  public static final String CAUTION =
      "A pilot's effect is itself uncertain, and one that is followed up because it looked large"
          + " tends to be too large. Plan for the smallest effect that would matter.";

  /** Returns the warning, if the pilot's own test did not reject. */
  Optional<String> doubt() {
    return pilotP <= 1 - level
        ? Optional.empty()
        : Optional.of(
            "In the pilot, the effect of "
                + term
                + " is not distinguishable from zero (p "
                + (Double.isNaN(pilotP) ? "unknown" : "= " + Words.pValue(pilotP))
                + "), so its size is mostly noise, and so is any power at it. Use --effect to scale"
                + " it to a size that would matter.");
  }
}
