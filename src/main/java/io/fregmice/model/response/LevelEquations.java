package io.fregmice.model.response;

import java.io.Serializable;
import java.util.List;

/**
 * How a scalar's K levels get their probabilities from K − 1 linear predictors. Each has its own
 * columns of the design.
 */
public interface LevelEquations {
  /**
   * A block's place in the model.
   *
   * @param equation the linear predictor that it is part of
   * @param reading what each equation's coefficient of that term counts for in the one reported
   */
  record Place(String name, int equation, double[] reading) implements Serializable {}

  /** Returns the places of a formula's block, given whether it is the intercept. */
  List<Place> places(String block, boolean intercept, List<String> levels);

  /** Whether the formula's offsets, or its lack of an intercept, have a meaning. */
  boolean isOrdered();

  /** Returns log P(y = level); NaN where there is no such probability. */
  double logProbability(int level, double[] eta);

  /** Returns its derivatives by η. */
  double[] score(int level, double[] eta);
}
