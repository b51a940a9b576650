package io.fregmice.model.formula;

import java.io.Serializable;
import java.util.List;

/**
 * A term such as {@code (1 + visit | subject)}: effects that differ between the units of a
 * grouping, and are correlated within one. Those written with / or || are several of these.
 *
 * @param group the columns whose combinations are the units
 */
@SuppressWarnings("serial") // The lists are serializable.
public record RandomTerm(List<String> group, boolean intercept, List<Term> slopes)
    implements Serializable {
  /** Returns lme4's name for the grouping. */
  public String level() {
    return String.join(":", group);
  }
}
