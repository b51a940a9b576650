package io.fregmice.predict;

import java.io.Serializable;

/**
 * A row's prediction at each of its points.
 *
 * @param low with {@code high}, the interval for the row's mean response
 * @param least with {@code most}, the interval for its response; NaN where that has no meaning
 */
public record Forecast(
    double[] estimates, double[] errors, double[] low, double[] high, double[] least, double[] most)
    implements Serializable {}
