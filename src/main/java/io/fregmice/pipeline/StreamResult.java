package io.fregmice.pipeline;

import io.fregmice.data.Events;
import io.fregmice.impute.Imputation;
import io.fregmice.regress.Estimate;
import java.io.Serializable;
import java.util.List;

/**
 * What one stream's task returns.
 *
 * @param imputation what it drew; nothing if it was given a stored one
 * @param estimates one for each kind of inference
 */
public record StreamResult(Imputation imputation, List<Estimate> estimates, Events events)
    implements Serializable {}
