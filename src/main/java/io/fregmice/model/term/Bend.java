package io.fregmice.model.term;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A penalised smooth of a numeric scalar, beside its straight line.
 *
 * @param by the scalars that multiply it; none if it is the same for everyone
 */
@SuppressWarnings("serial") // The list is serializable.
public record Bend(String variable, List<String> by) implements Serializable {
  public List<String> variables() {
    return Stream.concat(Stream.of(variable), by.stream()).toList();
  }
}
