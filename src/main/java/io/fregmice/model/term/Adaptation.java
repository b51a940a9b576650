package io.fregmice.model.term;

import io.fregmice.model.formula.DesignColumn;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How the functions of a curve response were fitted to the data's own shape.
 *
 * @param splines along t; 0 for as many as the job gives
 * @param weights each point's 1/σ²(t), with σ² of mean 1; none where the noise is even
 * @param ceilings by the name of a block, the most that its log λ along t may lie above the value
 *     that halves its middle function
 * @param otherwise the ceiling of any other block
 * @param reasons a sentence for each change, with its cause
 */
@SuppressWarnings("serial") // The collections are serializable.
public record Adaptation(
    int splines,
    List<Double> weights,
    Map<String, Double> ceilings,
    double otherwise,
    List<String> reasons)
    implements Serializable {
  public static final Adaptation NONE =
      new Adaptation(0, List.of(), Map.of(), Double.POSITIVE_INFINITY, List.of());

  public double ceiling(TermBlock block) {
    return ceilings.getOrDefault(block.name(), otherwise);
  }

  /** An imputation model has other terms, so each gets the freedom of the sharpest effect. */
  public Adaptation forImputation() {
    Map<String, Double> effects = new TreeMap<>(ceilings);
    Double intercept = effects.remove(DesignColumn.INTERCEPT);
    double least = effects.values().stream().reduce(otherwise, Math::min);
    return new Adaptation(
        splines,
        weights,
        intercept == null ? Map.of() : Map.of(DesignColumn.INTERCEPT, Math.min(intercept, least)),
        least,
        List.of());
  }
}
