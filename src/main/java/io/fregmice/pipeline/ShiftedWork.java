package io.fregmice.pipeline;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.chain.Shift;
import io.fregmice.infer.Inference;
import io.fregmice.infer.MarginalContrast;
import io.fregmice.infer.Pool;
import io.fregmice.infer.TermResult;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import io.fregmice.pipeline.scheduler.Mergeable;
import io.fregmice.pipeline.scheduler.Work;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The task of one stream under one set of shifts. Its imputations stay where they were made. */
public final class ShiftedWork implements Work<ShiftedWork.Input, ShiftedWork.Output> {
  private static final long serialVersionUID = 1;

  private final Fitter fitter;
  private final DrawnStreams drawn;
  private final Seed seed;

  /** A stream, and the shifts of one combination. */
  @SuppressWarnings("serial") // The list is serializable.
  public record Input(int stream, List<Shift> shifts) implements Serializable {}

  /**
   * The results of some consecutive streams.
   *
   * @param sums over the streams, of each incomplete variable's {@link #meanImputed}
   * @param seconds that the first one took
   */
  public record Output(Pool pool, Map<String, Double> sums, Events events, double seconds)
      implements Mergeable<Output> {
    @Override
    public Output merge(Output later) {
      Map<String, Double> both = new LinkedHashMap<>(sums);
      later.sums.forEach((name, sum) -> both.merge(name, sum, Double::sum));
      events.addAll(later.events);
      return new Output(pool.merge(later.pool), both, events, seconds);
    }
  }

  public ShiftedWork(
      Cohort cohort, Layout layout, Drawing drawing, Inference inference, Seed seed) {
    fitter = new Fitter(cohort, layout, List.of(inference.wanted(layout)));
    drawn = new DrawnStreams(fitter, drawing, seed);
    this.seed = seed;
  }

  @Override
  public Output apply(Input input) {
    long start = System.nanoTime();
    Events events = new Events();
    Imputation imputation = drawn.draw(input.stream, input.shifts, events);
    Map<String, Double> means = new LinkedHashMap<>();
    imputation
        .rows()
        .forEach(
            (name, rows) ->
                means.put(name, meanImputed(fitter.cohort.column(name), rows, input.shifts)));
    return new Output(
        Pool.of(fitter.estimates(imputation, events).get(0)),
        means,
        events,
        (System.nanoTime() - start) / 1e9);
  }

  /**
   * Returns the mean of a variable's imputed values: those that a shift reaches, if any names it,
   * and else all. For categories it is the share of the shifted level, and without one NaN.
   */
  public static double meanImputed(Column observed, double[][] rows, List<Shift> shifts) {
    List<Shift> own =
        shifts.stream().filter(shift -> shift.variable().equals(observed.name())).toList();
    boolean nominal = observed.variable().type() == VariableType.CATEGORICAL;
    int level =
        own.stream()
            .filter(shift -> shift.delta() != 0)
            .mapToInt(Shift::level)
            .findFirst()
            .orElse(-1);
    int[] incomplete = observed.incomplete();
    Moments moments = new Moments(1);
    for (int i = 0; i < rows.length && !(nominal && level < 0); i++) {
      for (int t = 0; t < rows[i].length; t++) {
        boolean reached = own.isEmpty();
        for (Shift shift : own) {
          reached |= shift.reaches(incomplete[i], t);
        }
        if (reached && Double.isNaN(observed.rows()[incomplete[i]][t])) {
          moments.add(0, nominal ? (rows[i][t] == level ? 1 : 0) : rows[i][t]);
        }
      }
    }
    return moments.mean(0);
  }

  /**
   * Returns a pool's terms and then each comparison of its contrasts, with the bands' own random
   * numbers.
   */
  public List<TermResult> terms(Pool pool, Inference inference) {
    List<TermResult> terms = new ArrayList<>(TermResult.of(fitter.layout, pool, inference, seed));
    List<MarginalContrast> contrasts = inference.questions().contrasts();
    for (int j = 0; j < contrasts.size(); j++) {
      terms.addAll(contrasts.get(j).terms(fitter.layout, pool, j, inference, seed));
    }
    return terms;
  }

  @Override
  public String describe(List<Input> inputs) {
    return "sensitivity: " + Words.count(inputs.size(), "stream");
  }
}
