package io.fregmice.impute;

import java.io.Serializable;

/**
 * One stream's path for one variable in one group: a row per iteration, a column per grid point,
 * NaN where too few values were imputed.
 */
public record Trace(String group, String variable, double[][] means, double[][] sds)
    implements Serializable {}
