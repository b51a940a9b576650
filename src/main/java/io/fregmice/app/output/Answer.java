package io.fregmice.app.output;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.MarginalContrast;
import io.fregmice.infer.Significance;
import io.fregmice.infer.TermResult;
import io.fregmice.message.Words;
import io.fregmice.pipeline.Fitted;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What leads the summary and the report: which terms matter, where, and what the gaps cost. */
public final class Answer {
  /** The most stretches of one function that are spelled out. */
  public static final int STRETCHES = 3;

  /** The most terms that get a sentence of their own. */
  private static final int FINDINGS = 8;

  private Answer() {}

  /** Returns its sentences; none if nothing was fitted. */
  public static List<String> of(CohortResults results) {
    if (results.methods().isEmpty()) {
      return List.of();
    }
    Fitted fitted = results.methods().get(0);
    double alpha = 1 - results.intervals().level();
    TermWords words = new TermWords(results);
    List<TermResult> clear =
        predictors(results).filter(term -> term.test().pValue() <= alpha).toList();
    List<String> together =
        fitted.jointTests().stream()
            .filter(joint -> joint.test().pValue() <= alpha)
            .map(joint -> words.name(joint) + " (" + stated(joint.test()) + ")")
            .toList();
    String level = "At the " + Words.rounded(100 * alpha) + "% level, ";
    List<String> sentences = new ArrayList<>();
    if (!clear.isEmpty()) {
      sentences.add(
          level
              + "each term tested on its own, these differ from zero: "
              + Words.list(clear.stream().map(words::name).toList())
              + ".");
    } else if (predictors(results).findAny().isPresent()) {
      sentences.add(level + "no predictor's coefficient on its own is shown to differ from zero.");
    }
    clear.stream()
        .sorted(Comparator.comparing(term -> term.values().length == 1))
        .limit(FINDINGS)
        .forEach(
            term ->
                sentences.add(
                    words.name(term)
                        + " ("
                        + stated(term.test())
                        + ") "
                        + where(term, words)
                        + words.forWhom(term)
                        + "."));
    if (!together.isEmpty()) {
      sentences.add("Tested jointly, these differ from zero: " + Words.list(together) + ".");
    }
    fitted.contrasts().stream()
        .limit(FINDINGS)
        .forEach(contrast -> sentences.add(stated(contrast, results.intervals(), words)));
    sentences.add(cost(results));
    return sentences;
  }

  private static Stream<TermResult> predictors(CohortResults results) {
    return results.methods().get(0).terms().stream()
        .filter(term -> !results.layout().isConstant(term.term().name()));
  }

  /** Gives a single number with its interval, and else says where the band shows a difference. */
  private static String stated(ContrastResult contrast, Intervals intervals, TermWords words) {
    List<ContrastResult.Line> lines = contrast.comparisonLines(intervals);
    String start =
        "Contrast "
            + contrast.name()
            + ", of "
            + words.setting(contrast)
            + " on "
            + words.mean()
            + ": ";
    if (lines.size() == 1) {
      ContrastResult.Line line = lines.get(0);
      return start
          + "the comparison "
          + words.name(contrast.comparisons().get(0))
          + (contrast.ratio() ? " gives a ratio of " : " gives a difference of ")
          + (contrast.ratio() ? Words.rounded(line.estimate()) : words.ofResponse(line.estimate()))
          + " ("
          + Words.rounded(line.low())
          + " to "
          + Words.rounded(line.high())
          + "; "
          + stated(contrast.test())
          + ").";
    }
    List<String> clear =
        contrast.comparisons().stream()
            .filter(MarginalContrast.Series::isClear)
            .map(comparison -> stated(comparison, contrast.ratio(), words))
            .toList();
    return start
        + (clear.isEmpty()
            ? "no difference is shown"
            : "the band shows that "
                + String.join("; ", clear.subList(0, Math.min(clear.size(), FINDINGS)))
                + (clear.size() > FINDINGS ? "; and more" : ""))
        + " ("
        + stated(contrast.test())
        + " over all its comparisons).";
  }

  /** Says on which side of no difference a comparison lies, and where along a curve. */
  private static String stated(MarginalContrast.Series comparison, boolean ratio, TermWords words) {
    List<TermResult.Stretch> stretches =
        TermResult.Stretch.of(comparison.t().length, comparison::side, g -> comparison.t()[g]);
    Variable response = words.results().layout().response();
    boolean whole =
        IntStream.range(0, comparison.t().length)
            .allMatch(g -> comparison.side(g) == comparison.side(0));
    String none = ratio ? "1" : "0";
    return words.name(comparison)
        + (stretches.size() > STRETCHES
            ? " differs from " + none + " in " + stretches.size() + " stretches"
            : stretches.stream()
                .map(
                    stretch ->
                        (stretch.positive() ? "above " : "below ")
                            + none
                            + (comparison.t().length == 1
                                ? ""
                                : whole
                                    ? " throughout"
                                    : response.isCurve()
                                        ? " " + words.stretch(response, stretch)
                                        : " at times " + ends(stretch)))
                .collect(joining(", and ", " is ", "")));
  }

  private static String where(TermResult result, TermWords words) {
    Optional<String> ratio = words.results().layout().responseModel().ratio();
    if (result.values().length == 1 && ratio.isPresent()) {
      return "has "
          + words.ratio(ratio.get(), result)
          + (words.isInteraction(result) ? ", beyond the main effects" : "");
    }
    if (result.values().length == 1) {
      return "goes with "
          + words.response()
          + (result.values()[0].estimate() > 0 ? " being higher" : " being lower")
          + (words.isInteraction(result) ? ", beyond the main effects" : "")
          + ", by a coefficient of "
          + words.size(result);
    }
    if (result.clearPoints() == 0) {
      return "matters as a whole, but its band does not show where";
    }
    List<TermResult.Stretch> stretches = result.term().s() == null ? result.stretches() : List.of();
    if (stretches.isEmpty() || stretches.size() > STRETCHES) {
      return "is clear of zero at "
          + result.clearPoints()
          + " of "
          + Words.count(result.values().length, "point");
    }
    boolean whole = stretches.size() == 1 && result.clearPoints() == result.values().length;
    return stretches.stream()
        .map(
            stretch ->
                (stretch.positive() ? "higher " : "lower ")
                    + (whole
                        ? "throughout"
                        : words.stretch(requireNonNull(result.term().t()), stretch)))
        .collect(
            joining(
                ", and ",
                "goes with " + words.response() + " being ",
                words.isInteraction(result) ? ", beyond the main effects" : ""));
  }

  /** With few degrees of freedom the FMI overstates the gaps' share of the variance. */
  private static String cost(CohortResults results) {
    Cohort cohort = results.cohort().domain();
    int complete = results.outline().analysedCases(results.layout().model().formula().variables());
    if (complete == cohort.size()) {
      return "There are "
          + cohort.structure().sizeInWords()
          + ", none with a gap in these variables.";
    }
    String kept =
        "There are "
            + cohort.structure().sizeInWords()
            + ", where complete cases would keep "
            + String.format(
                Locale.ROOT, cohort.structure().clustered() ? "%,d of the rows" : "%,d", complete)
            + "; "
            + Words.count(results.m(), "imputation")
            + ".";
    Fitted fitted = results.methods().get(0);
    TermResult worst =
        predictors(results)
            .max(Comparator.comparingDouble(TermResult::missingShare))
            .orElse(fitted.terms().get(0));
    return results.m() == 1
        ? kept
        : worst.missingShare() < 0.01
            ? kept
                + " The missing values add under 1% to the variance of any predictor's coefficient."
            : String.format(
                Locale.ROOT,
                "%s The missing values weigh most on the coefficient of %s, where they account for"
                    + " %.0f%% of the variance.",
                kept,
                new TermWords(results).name(worst),
                100 * worst.missingShare());
  }

  /** Returns a stretch's ends, or its one point. */
  public static String ends(TermResult.Stretch stretch) {
    return Words.rounded(stretch.from())
        + (stretch.to() == stretch.from() ? "" : " to " + Words.rounded(stretch.to()));
  }

  private static String stated(Significance test) {
    return "p " + (test.pValue() < 0.001 ? "< 0.001" : "= " + Words.pValue(test.pValue()));
  }
}
