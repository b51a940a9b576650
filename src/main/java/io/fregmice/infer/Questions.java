package io.fregmice.infer;

import io.fregmice.math.linear.Parallel;
import io.fregmice.math.probability.Seed;
import io.fregmice.model.term.Coefficient;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Directions;
import io.fregmice.model.term.Layout;
import java.util.List;
import java.util.stream.Stream;

/**
 * What is asked of a model, besides its terms.
 *
 * @param reported whether there will be a report, with the goodness of fit and an explorer of means
 */
public record Questions(
    List<Profile> profiles,
    List<Window> windows,
    List<JointTest> tests,
    List<MarginalContrast> contrasts,
    boolean reported) {
  public static final Questions NONE =
      new Questions(List.of(), List.of(), List.of(), List.of(), false);

  /** Returns every direction whose degrees of freedom the answers need. */
  List<Directions> directions(Layout layout) {
    Stream<Contrast> linear =
        Stream.of(
                layout.coefficients().stream().map(Coefficient::contrast),
                profiles.stream()
                    .filter(profile -> !layout.responseModel().hasBaseline())
                    .map(Profile::contrast),
                windows.stream().map(Window::contrast))
            .flatMap(part -> part);
    return Stream.concat(
            linear.map(Contrast::directions).flatMap(List::stream), ofJointTests(layout).stream())
        .distinct()
        .toList();
  }

  /** Returns those of the tests of several blocks. */
  List<Directions> ofJointTests(Layout layout) {
    return tests.stream()
        .filter(test -> test.blocks().size() > 1)
        .map(test -> test.unpenalised(layout))
        .filter(plain -> !plain.isEmpty())
        .map(Contrast::jointly)
        .distinct()
        .toList();
  }

  /** Returns each contrast's result. */
  public List<ContrastResult> contrasts(Layout layout, Pool pool, Inference inference, Seed seed) {
    return Parallel.map(
        contrasts.size(), true, j -> contrasts.get(j).on(layout, pool, j, inference, seed));
  }
}
