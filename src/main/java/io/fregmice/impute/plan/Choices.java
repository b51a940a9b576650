package io.fregmice.impute.plan;

import io.fregmice.cohort.Level;
import io.fregmice.impute.latent.margin.MarginType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was settled about a variable's draws.
 *
 * @param per null where rows are independent
 * @param mixed whether it has random effects beyond a subject's part
 * @param censored whether some of its gaps are known to lie past a limit
 * @param learnt what the data added to its model
 * @param reasons a phrase for each choice that departs from the paper's method, with its cause
 */
public record Choices(
    MarginType margin,
    boolean sparse,
    boolean banded,
    boolean compatible,
    @Nullable Level per,
    boolean mixed,
    boolean censored,
    Learnt learnt,
    List<String> reasons,
    Remedies remedies) {
  /** Whether the draw is the paper's: normal or pointwise, given the row's other variables. */
  public boolean arePlain() {
    return margin == MarginType.NORMAL
        && !sparse
        && !compatible
        && per != Level.VISIT
        && !mixed
        && !censored;
  }
}
