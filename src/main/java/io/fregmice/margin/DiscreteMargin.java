package io.fregmice.margin;

import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;

/** The distribution of a binary or count value about the mean that a regression gives it. */
public interface DiscreteMargin extends Margin {
  /** Returns the log probability of a value at the linear predictor η, less a constant. */
  double logProbability(int t, double eta, double value);

  /** Returns the change in η that moves the intervals by about 1 on the latent scale. */
  double linkScale(int t, double mean);

  @Override
  default boolean censors() {
    return true;
  }

  static DiscreteMargin of(Variable variable, Values values) {
    return variable.type() == VariableType.BINARY
        ? new BinaryMargin(variable)
        : new CountMargin(values);
  }
}
