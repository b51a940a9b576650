package io.fregmice.pipeline;

import io.fregmice.impute.chain.Route;
import io.fregmice.impute.chain.Shift;
import io.fregmice.impute.plan.ImputeSettings;
import java.io.Serializable;
import java.util.List;

/** What a pipeline is asked to impute: m streams of the chained equations. */
public record Drawing(int m, ImputeSettings settings, Route route, List<Shift> shifts)
    implements Serializable {
  Drawing with(ImputeSettings others) {
    return new Drawing(m, others, route, shifts);
  }
}
