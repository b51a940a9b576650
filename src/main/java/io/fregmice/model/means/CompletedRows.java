package io.fregmice.model.means;

import io.fregmice.cohort.Cohort;
import io.fregmice.model.term.Designer;
import java.util.function.Consumer;

/**
 * The rows of a fit with their variables. They may be read anew, a shard at a time, at each pass.
 */
public interface CompletedRows {
  /**
   * Some of them.
   *
   * @param rowIds where they are in the data
   * @param places where they are among the fit's rows
   */
  record Piece(Designer designer, Cohort data, int[] rowIds, int[] places) {}

  void forEachPiece(Consumer<Piece> sink);
}
