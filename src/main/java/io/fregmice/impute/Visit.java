package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.Randomness;

/**
 * One visit of the chain to one variable: all that a fit may use.
 *
 * @param iteration counted from 1
 * @param current the completed data
 */
record Visit(
    int iteration, Cohort current, Bootstrap.Resample resample, Randomness random, Events events) {}
