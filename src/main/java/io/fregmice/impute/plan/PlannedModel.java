package io.fregmice.impute.plan;

import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Layout;

/**
 * A model as it is fitted in one group.
 *
 * @param formula the layout's, with the variables that are computed from the draw and so left out
 * @param independent whether no iteration depends on the one before, so that one is enough
 * @param outcome what was learnt of the model by which a compatible draw weighs the response
 */
public record PlannedModel(
    String group,
    Layout layout,
    Formula formula,
    Method method,
    int observed,
    int incomplete,
    boolean partly,
    int iterations,
    boolean independent,
    Choices choices,
    Learnt outcome) {}
