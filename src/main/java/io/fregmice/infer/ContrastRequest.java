package io.fregmice.infer;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An entry of {@code analysis.contrasts}.
 *
 * @param from with {@code to}, the two values that are compared; null for all of a factor's levels
 * @param allPairs whether each level is compared with every other, and not with the first alone
 */
@SuppressWarnings("serial") // The list is serializable.
public record ContrastRequest(
    String of,
    List<String> by,
    @Nullable String from,
    @Nullable String to,
    boolean allPairs,
    boolean ratio)
    implements Serializable {

  public ContrastRequest renamed(UnaryOperator<String> rename) {
    return new ContrastRequest(
        rename.apply(of), by.stream().map(rename).distinct().toList(), from, to, allPairs, ratio);
  }

  /** Returns the variables that it names. */
  public List<String> variables() {
    return Stream.concat(Stream.of(of), by.stream()).toList();
  }
}
