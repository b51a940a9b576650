package io.fregmice.pipeline;

import io.fregmice.pool.Pool;
import io.fregmice.pool.TermResult;
import java.util.List;

/** One method's pooled model, and the number of subjects that it used. */
public record Fitted(Estimator method, int subjects, Pool pool, List<TermResult> terms) {}
