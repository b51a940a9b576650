package io.fregmice.impute.latent.covariance;

import io.fregmice.cohort.Column;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Residuals N(r̄, R'R/(n − edf)), from the resample's residuals R, unsmoothed. A partly observed
 * curve takes the {@link ConditionalNormal}.
 */
public final class DenseCovariance implements ResidualCovariance.Source {
  private final Shrinkage shrinkage;
  private final double pve;
  private final int points;
  private final int blanks;

  /**
   * Prepares for a variable's gaps.
   *
   * @param pve the share of variance that draws of whole rows keep
   */
  public DenseCovariance(Column observed, Recipients recipients, double pve) {
    int[] partly = Tabulate.where(recipients.size(), i -> !recipients.isBlank(i));
    shrinkage = new Shrinkage(observed, Matrices.rows(recipients.known(), partly));
    blanks = recipients.size() - partly.length;
    points = observed.width();
    this.pve = pve;
  }

  @Override
  public ResidualCovariance fit(Turn turn, Function<int[], double[][]> residuals, double edf) {
    return new Fitted(turn, residuals, edf);
  }

  /** Each of its three forms is made when it is first needed. */
  private final class Fitted implements ResidualCovariance {
    private final Turn turn;
    private final Function<int[], double[][]> residualsOf;
    private final Residuals residuals;
    private double @Nullable [][] factor;
    private @Nullable ConditionalNormal forGaps;
    private @Nullable ConditionalNormal forSweeps;

    Fitted(Turn turn, Function<int[], double[][]> residualsOf, double edf) {
      this.turn = turn;
      this.residualsOf = residualsOf;
      residuals =
          Residuals.of(
              places -> residualsOf.apply(Ordering.pick(turn.resample().rowIds(), places)),
              turn.resample().counts(),
              edf,
              points);
    }

    private double[][] factor() {
      if (factor == null) {
        factor = residuals.factor(pve, blanks);
      }
      return factor;
    }

    private ConditionalNormal forGaps() {
      if (forGaps == null) {
        forGaps =
            shrinkage.regularise(
                residuals.covariance(), turn, rowIds -> centred(residualsOf.apply(rowIds)));
      }
      return forGaps;
    }

    private double[][] centred(double[][] rows) {
      return Tabulate.rows(rows, row -> Matrices.difference(row, residuals.mean()));
    }

    /** Latent values feed their own covariance, so it is shrunk only as far as its size demands. */
    @Override
    public void sweepInPlace(
        double[] latents, double[] centre, RowIntervals intervals, Randomness random) {
      if (forSweeps == null) {
        forSweeps =
            new ConditionalNormal(
                residuals.covariance(),
                latents.length / (latents.length + 2.0 * turn.resample().rowIds().length));
      }
      forSweeps.sweepInPlace(latents, Matrices.sum(centre, residuals.mean()), intervals, random);
    }

    @Override
    public Conditional given(Recipients recipients) {
      return new Holes(recipients);
    }

    private final class Holes implements Conditional {
      /** The gaps of the rows that are partly known, by position. */
      private final SortedMap<Integer, ConditionalNormal.Hole> holes = new TreeMap<>();

      /** Blank rows share a covariance, and often the vector too. */
      private final IdentityHashMap<double[], double[]> products = new IdentityHashMap<>();

      Holes(Recipients recipients) {
        IntStream.range(0, recipients.size())
            .filter(i -> !recipients.isBlank(i))
            .forEach(i -> holes.put(i, forGaps().hole(recipients.known()[i])));
      }

      @Override
      public double[][] means(double[][] known) {
        double[][] means = new double[known.length][];
        Arrays.fill(means, residuals.mean());
        int[] partly = holes.keySet().stream().mapToInt(i -> i).toArray();
        if (partly.length > 0) {
          Iterator<double[]> pulls =
              Arrays.asList(forGaps().pulls(centred(Matrices.rows(known, partly)))).iterator();
          holes.forEach(
              (i, hole) -> means[i] = Matrices.sum(residuals.mean(), hole.mean(pulls.next())));
        }
        return means;
      }

      @Override
      public double[][] noise(int[] positions, IntFunction<Randomness> randoms) {
        double[][] noise = new double[positions.length][];
        List<double[]> blank = new ArrayList<>();
        for (int j = 0; j < positions.length; j++) {
          ConditionalNormal.Hole hole = holes.get(positions[j]);
          Randomness random = randoms.apply(positions[j]);
          if (hole == null) {
            blank.add(random.normals(factor().length));
          } else {
            noise[j] = Matrices.scaled(shrinkage.widening(), hole.noise(random));
          }
        }
        double[][] whole =
            blank.isEmpty() ? noise : Matrices.multiply(blank.toArray(double[][]::new), factor());
        for (int j = 0, next = 0; next < blank.size(); j++) {
          noise[j] = noise[j] == null ? whole[next++] : noise[j];
        }
        return noise;
      }

      @Override
      public double[] covarianceTimes(int position, double[] vector) {
        ConditionalNormal.Hole hole = holes.get(position);
        return hole != null
            ? Matrices.scaled(Math.pow(shrinkage.widening(), 2), hole.covarianceTimes(vector))
            : products.computeIfAbsent(
                vector, unused -> Matrices.combineRows(Matrices.times(factor(), vector), factor()));
      }
    }
  }
}
