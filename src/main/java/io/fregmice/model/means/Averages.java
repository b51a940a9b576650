package io.fregmice.model.means;

import java.io.Serializable;

/**
 * A {@link Standardisation}'s rows in one completed data set, group after group. Each has a value
 * at every point of the {@link MeanResponse}. An empty group's are NaN.
 *
 * @param dfs each row's complete-data degrees of freedom
 * @param slopes each row's derivatives by the coefficients: at every point, or for a curve their
 *     mean along it, by design column
 */
public record Averages(
    double[][] estimates, double[][] variances, double[] dfs, double[][][] slopes)
    implements Serializable {}
