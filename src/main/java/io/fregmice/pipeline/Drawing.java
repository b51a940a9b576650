package io.fregmice.pipeline;

import io.fregmice.impute.chain.Route;
import io.fregmice.impute.chain.Shift;
import io.fregmice.impute.plan.ImputeSettings;
import java.io.Serializable;
import java.util.List;

/**
 * What a pipeline is asked to impute: m streams of the chained equations.
 *
 * @param most the streams up to which more are added, while the Monte Carlo error is large; 0 for
 *     none
 */
public record Drawing(int m, int most, ImputeSettings settings, Route route, List<Shift> shifts)
    implements Serializable {
  Drawing with(ImputeSettings others) {
    return new Drawing(m, most, others, route, shifts);
  }
}
