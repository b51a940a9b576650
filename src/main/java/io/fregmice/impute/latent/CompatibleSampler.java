package io.fregmice.impute.latent;

import io.fregmice.impute.draw.Evidence;
import io.fregmice.impute.draw.Misfit;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Draws a batch from fit × evidence. With z = mean + subject's part + residual, each Gibbs cycle
 * moves a subject's blank rows and part together, then the part given the rows, then each row given
 * the part.
 */
record CompatibleSampler(Batch batch, Evidence evidence) {
  double[][] draw() {
    if (batch.isFresh()) {
      batch.restart();
    }
    if (batch.parts != null) {
      weigh(batch.all, batch.latents);
    }
    int cycles =
        Math.max(batch.cycles(), batch.isFresh() && batch.parts != null ? Batch.CYCLES : 1);
    for (int cycle = 0; cycle < cycles; cycle++) {
      batch.sweep();
      if (batch.parts != null && batch.blank.length > 0) {
        moveSubjects(batch.parts);
      }
      batch.drawParts(i -> true);
      moveRows(batch.isFresh() && cycle == 0);
    }
    return batch.finish();
  }

  private int[] rowsAt(int[] positions) {
    return Ordering.pick(batch.recipients.rowIds(), positions);
  }

  /** Gives recipients the values of these latent rows, and returns their log likelihoods. */
  private double[] weigh(int[] positions, double[][] latents) {
    double[][] values = batch.values;
    IntStream.range(0, positions.length)
        .forEach(j -> values[positions[j]] = batch.valuesOf(positions[j], latents[j]));
    double[] weights = evidence.weigh(rowsAt(positions), Matrices.rows(values, positions));
    Arrays.setAll(
        weights, j -> batch.isAllowed(positions[j]) ? weights[j] : Double.NEGATIVE_INFINITY);
    return weights;
  }

  /**
   * Row by row, a subject's rows and part would hold each other in place where little else is
   * known.
   */
  private void moveSubjects(SubjectParts parts) {
    IntPredicate seen = i -> !batch.recipients.isBlank(i);
    double[][] expected = batch.withParts(parts, seen, null);
    Function<int[], double[][]> noise =
        positions -> {
          double[][] rows = batch.drawn(batch.withParts(parts, seen, batch.randoms), positions);
          Matrices.addScaled(rows, -1, Matrices.rows(expected, positions));
          return rows;
        };
    new EllipticalSlice(batch.centres(expected), batch.latents, noise, this::weigh, batch.randoms)
        .run(
            parts.together(batch.blank),
            step -> step < (batch.isFresh() ? 2 : 1) * Batch.CYCLES,
            new Mixing());
  }

  private void moveRows(boolean fresh) {
    double[][] centres = batch.centres(batch.offsets);
    LatentModel model = batch.fit.model();
    boolean normal = evidence.isLinear() && batch.fit.rows().margins.isIdentity();
    for (int[] wave : evidence.waves(batch.recipients.rowIds())) {
      if (normal) {
        batch.withinSupport(
            wave, positions -> conditioned(positions, batch.drawn(centres, positions)));
        if (batch.parts != null) {
          evidence.weigh(rowsAt(wave), Matrices.rows(batch.values, wave));
        }
      } else {
        int[][] units = Arrays.stream(wave).mapToObj(i -> new int[] {i}).toArray(int[][]::new);
        new EllipticalSlice(
                centres,
                batch.latents,
                positions -> batch.conditional.noise(positions, batch.randoms),
                this::weigh,
                batch.randoms)
            .run(
                units,
                step -> step < model.mixing.steps(model.observed.variable(), fresh),
                model.mixing);
        Arrays.stream(wave).filter(i -> !batch.isAllowed(i)).forEach(batch::clamp);
      }
    }
  }

  /** Turns draws from the fit into draws given normal evidence, by {@link Misfit#correction}. */
  private double[][] conditioned(int[] positions, double[][] rows) {
    evidence.weigh(rowsAt(positions), Matrices.copy(rows));
    List<Misfit> misfits = evidence.misfits(rowsAt(positions));
    for (int j = 0; j < rows.length; j++) {
      int position = positions[j];
      Matrices.addScaled(
          rows[j],
          1,
          misfits
              .get(j)
              .correction(
                  vector -> batch.conditional.covarianceTimes(position, vector),
                  batch.randoms.apply(position)));
    }
    return rows;
  }
}
