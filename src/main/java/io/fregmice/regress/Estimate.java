package io.fregmice.regress;

import java.io.Serializable;

/**
 * The analysis of one complete data set.
 *
 * @param df the complete-data degrees of freedom
 */
public record Estimate(double[] coefficients, double[][] covariance, double df)
    implements Serializable {}
