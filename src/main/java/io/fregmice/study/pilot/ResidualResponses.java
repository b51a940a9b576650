package io.fregmice.study.pilot;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import io.fregmice.predict.Training;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A normal model's responses: the true mean, plus the row's own residuals. So they keep their
 * shape, and their ties to other rows and variables.
 *
 * @param means by imputation and row, like the residuals
 * @param flipped whether each outermost unit's residuals take a random sign
 */
record ResidualResponses(double[][][] means, double[][][] residuals, boolean flipped)
    implements Responses {
  /**
   * The truth must be exact in the population that is resampled. So the residuals are made
   * orthogonal to the design, and scaled for the degrees of freedom that this takes. Where that is
   * not enough or would take too many, signs are flipped (Wu 1986).
   */
  static ResidualResponses of(
      Training training, Designer designer, double[][][] fitted, double[][][] means) {
    List<Cohort> versions = training.sample().completed();
    Structure structure = versions.get(0).structure();
    int size = structure.size();
    double[][] residuals =
        Tabulate.rows(
            versions.size() * size,
            j ->
                Matrices.difference(
                    training.observed(versions.get(j / size), j % size),
                    fitted[j / size][j % size]));
    Layout layout = training.layout();
    int analysed = versions.get(0).domain().size();
    boolean flipped =
        !layout.random().isEmpty() || !layout.varying().isEmpty() || 2 * layout.width() > analysed;
    if (!flipped) {
      double[][] design =
          versions.stream()
              .flatMap(data -> Arrays.stream(designer.design(data, Ordering.all(size)).matrix()))
              .toArray(double[][]::new);
      double[] sampling = structure.weights();
      double[] weights =
          Tabulate.values(
              design.length, j -> structure.isAnalysed(j % size) ? sampling[j % size] : 0);
      double[][] slopes =
          Matrices.transpose(
              Tabulate.rows(
                  Matrices.crossProduct(residuals, weights, design),
                  LeastNorm.of(Matrices.gram(design, weights))::solve));
      Matrices.addScaled(residuals, -1, Matrices.multiply(design, slopes));
    }
    double scale =
        Math.sqrt(
            analysed
                / (double)
                    (analysed - (flipped ? layout.unpenalisedColumns().length : layout.width())));
    return new ResidualResponses(
        means,
        IntStream.range(0, versions.size())
            .mapToObj(
                v ->
                    Matrices.scaled(scale, Arrays.copyOfRange(residuals, v * size, (v + 1) * size)))
            .toArray(double[][][]::new),
        flipped);
  }

  @Override
  public double[][] draw(Picked picked, Randomness random) {
    double[] signs =
        Tabulate.values(
            picked.copyOf()[picked.rows().length - 1] + 1,
            copy -> flipped ? 2 * random.bernoulli(0.5) - 1 : 1);
    double[][] own = picked.from(residuals);
    double[][] values = Matrices.copy(picked.from(means));
    IntStream.range(0, values.length)
        .forEach(j -> Matrices.addScaled(values[j], signs[picked.copyOf()[j]], own[j]));
    return values;
  }
}
