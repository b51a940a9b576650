package io.fregmice.impute.latent;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.draw.VarianceModel;
import io.fregmice.impute.latent.effects.LevelEffects;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Randomness;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * What lies between a latent variable's regression and its independent residuals:
 *
 * <pre>z = mean + s (random effects + s' residual).</pre>
 *
 * @param whole the model of s
 * @param effects null if there are none, or if they are a subject's part alone
 * @param within the model of s'
 */
public record Scatter(VarianceModel whole, @Nullable LevelEffects effects, VarianceModel within) {

  /**
   * A fit of it, under which every row's residual is like any other's.
   *
   * @param means of z/(s s'), effects included
   * @param sds each row's s s'; none if all are 1
   * @param blind gives those means with the effects drawn again, without some rows
   */
  record Fitted(Means means, double[] sds, BiFunction<int[], Randomness, Means> blind) {}

  boolean scales() {
    return !whole.isEqual() || !within.isEqual();
  }

  Fitted fit(Turn turn, Means regression) {
    double[] outer = sds(whole, turn, regression);
    Means scaled = over(regression, outer);
    if (effects == null) {
      return new Fitted(scaled, outer, (rows, random) -> scaled);
    }
    Cohort data = turn.current();
    int[] seen = turn.resample().population();
    Means mixed =
        scaled.plus(effects.draw(data, seen, scaled.residuals(), turn.random().fork()), data);
    double[] inner = sds(within, turn, mixed);
    Map<List<Integer>, Means> blinded = new HashMap<>();
    return new Fitted(
        over(mixed, inner),
        outer.length == 0 ? inner : inner.length == 0 ? outer : Matrices.product(outer, inner),
        (rows, random) ->
            blinded.computeIfAbsent(
                Arrays.stream(rows).boxed().toList(),
                hidden -> {
                  Set<Integer> out = Set.copyOf(hidden);
                  int[] others = Arrays.stream(seen).filter(row -> !out.contains(row)).toArray();
                  return over(
                      others.length == 0
                          ? mixed
                          : scaled.plus(
                              effects.drawAgain(data, others, scaled.residuals(), random), data),
                      inner);
                }));
  }

  private static double[] sds(VarianceModel model, Turn turn, Means means) {
    int[] sampled = turn.resample().rowIds();
    return model.isEqual()
        ? new double[0]
        : model
            .fit(
                turn.current(), sampled, turn.resample().counts(), means.residuals().apply(sampled))
            .of(turn.current(), Ordering.all(turn.current().size()));
  }

  private static Means over(Means means, double[] sds) {
    return sds.length == 0 ? means : means.over(sds);
  }
}
