package io.fregmice.impute.learn;

import io.fregmice.impute.plan.Formulas;
import io.fregmice.impute.plan.Learnt;
import io.fregmice.message.Events;
import java.io.Serializable;
import java.util.Map;

/**
 * What the search found in one group.
 *
 * @param byModel as {@link Formulas#lessons} has them
 * @param doubts what it found and could not act on
 */
@SuppressWarnings("serial") // The map is serializable.
public record Lessons(Map<String, Learnt> byModel, Events doubts) implements Serializable {}
