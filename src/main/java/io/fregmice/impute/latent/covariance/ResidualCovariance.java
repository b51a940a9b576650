package io.fregmice.impute.latent.covariance;

import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.probability.Randomness;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A fitted normal distribution of residual rows. */
public interface ResidualCovariance {
  /** The model of one variable's residuals in one stream. */
  interface Source {
    /**
     * Fits the residuals of the turn's resample.
     *
     * @param residuals gives new arrays for any rows that could have been drawn
     * @param edf the degrees of freedom that their means took
     */
    ResidualCovariance fit(Turn turn, Function<int[], double[][]> residuals, double edf);
  }

  /** The distribution of some rows' gaps, given their other points. */
  interface Conditional {
    /** Returns the expected residuals, given those that are not NaN. */
    double[][] means(double[][] known);

    /** Returns draws about those means, zero at known points, for the rows at these positions. */
    double[][] noise(int[] positions, IntFunction<Randomness> randoms);

    /** Returns one row's covariance times a vector. */
    double[] covarianceTimes(int position, double[] vector);
  }

  /** Prepares for rows whose gaps are where these have NaN. */
  Conditional given(Recipients recipients);

  /** Draws each latent value again within its interval, if it has one, given the others (Gibbs). */
  void sweepInPlace(double[] latents, double[] centre, RowIntervals intervals, Randomness random);
}
