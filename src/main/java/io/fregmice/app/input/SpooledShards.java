package io.fregmice.app.input;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.pipeline.shard.ShardedCohort;
import io.fregmice.pipeline.shard.Shelf;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Gives each shard its curves from the spool.
 *
 * @param blocks each curve's, for each shard
 * @param numbers for each shard, its rows' numbers in the file; 0 for an absent visit
 */
@SuppressWarnings("serial") // The map is serializable.
record SpooledShards(
    Shelf shelf,
    Map<String, List<List<Block.Shelved>>> blocks,
    CurveFunctions functions,
    String source,
    long[][] numbers)
    implements ShardedCohort.Filling {
  @Override
  public Cohort filled(int shard, Cohort known, Events events) {
    IntFunction<String> place =
        row ->
            numbers[shard][row] == 0 ? "an absent visit" : source + ", row " + numbers[shard][row];
    Cohort cohort = known;
    for (Map.Entry<String, List<List<Block.Shelved>>> curve : blocks.entrySet()) {
      Variable variable = known.variable(curve.getKey());
      double[][] rows = Block.absent(known.size(), variable.grid().size());
      curve.getValue().get(shard).forEach(block -> block.fill(rows, shelf));
      cohort =
          cohort.with(
              shared(new Column(variable, rows), known.structure().owning(variable.name()), place));
    }
    return functions.applied(cohort, place);
  }

  /**
   * The sample showed whose a curve is. Here that is checked, and the curve copied to all its rows.
   */
  private static Column shared(Column curve, Structure owners, IntFunction<String> place) {
    if (!owners.isPerSubject(curve.name())) {
      return curve;
    }
    for (int[] own : owners.bySubject()) {
      if (!curve.agreesIn(own)) {
        throw new InputException(
            place.apply(own[0]),
            curve.name() + " varies between this subject's rows, and within few other subjects",
            "Correct those rows, or set variables." + curve.name() + ".per to visit.");
      }
    }
    return curve.sharedIn(owners.bySubject());
  }

  /** Frees the blocks, once every shard has its own. */
  void remove() {
    blocks
        .values()
        .forEach(byShard -> byShard.get(0).forEach(block -> shelf.remove(block.parcel())));
  }
}
