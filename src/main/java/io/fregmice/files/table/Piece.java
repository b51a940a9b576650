package io.fregmice.files.table;

import io.fregmice.files.Location;
import java.io.Serializable;
import java.util.function.Consumer;

/** Some consecutive rows of a table, which any machine can read. */
public interface Piece extends Serializable {
  /**
   * Hands over its rows, numbered from 1, and returns the last number. It refuses rows that it
   * cannot read apart from the others.
   */
  long forEach(Consumer<Line> sink);

  Location.Address address();

  /** Whether it is on the disk of the machine that found it. */
  default boolean isLocal() {
    return address().settings().isEmpty();
  }
}
