package io.fregmice.study;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.derived.Derived;
import io.fregmice.infer.ContrastPlanner;
import io.fregmice.infer.ContrastRequest;
import io.fregmice.infer.JointTest;
import io.fregmice.infer.Questions;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import io.fregmice.pipeline.Fitted;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The test whose power a setting measures: that some terms are zero, or a contrast's comparisons.
 *
 * @param terms the model's terms that are tested, or else that the contrast's variable enters
 * @param size the cohort's units
 * @param unit what those are, such as subject
 * @param effect the multiple of the pilot's estimate that is true
 * @param pilotP the p-value in the pilot
 */
@SuppressWarnings("serial") // The list is serializable.
public record Hypothesis(
    String name,
    List<String> terms,
    @Nullable ContrastRequest contrast,
    int size,
    String unit,
    double effect,
    double pilotP)
    implements Serializable {
  Questions questions(Layout layout, Cohort cohort, Derived derived) {
    List<TermBlock> blocks = layout.blocks();
    if (contrast != null) {
      return new Questions(
          List.of(),
          List.of(),
          List.of(),
          new ContrastPlanner(layout, cohort, derived, new Events()).of(Map.of(name, contrast)),
          false);
    }
    List<Integer> tested =
        IntStream.range(0, blocks.size())
            .filter(j -> terms.contains(blocks.get(j).name()))
            .boxed()
            .toList();
    if (tested.isEmpty()) {
      throw new InputException(name + " cannot be estimated in this cohort", "Raise n.");
    }
    return new Questions(
        List.of(), List.of(), List.of(new JointTest(name, tested)), List.of(), false);
  }

  /** Takes a fit that was asked those questions. */
  double pValue(Fitted fitted) {
    return (contrast == null ? fitted.jointTests().get(0).test() : fitted.contrasts().get(0).test())
        .pValue();
  }
}
