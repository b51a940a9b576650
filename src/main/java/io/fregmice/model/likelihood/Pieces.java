package io.fregmice.model.likelihood;

import java.util.function.BiConsumer;

/**
 * The curves of a sample that is too large to hold them. Each pass reads them a piece at a time.
 */
public interface Pieces {
  /** Returns the length of a response. */
  int points();

  /** Hands over each piece, with the places of its rows in the whole sample. */
  void forEach(BiConsumer<Sample, int[]> sink);
}
