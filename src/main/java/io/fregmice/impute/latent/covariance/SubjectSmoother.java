package io.fregmice.impute.latent.covariance;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the subject's parts of {@link SubjectEffects} by a Kalman filter and a backward pass
 * (Carter and Kohn 1994). Each smooth coordinate is a state of its own, and all the rest of a curve
 * shares one gain. The whole curve takes that gain, and its smooth part is put right at the end.
 */
final class SubjectSmoother {
  /** A draw of what is left mixes so many of the sample's rows, which makes it nearly normal. */
  private static final int MIXED = 6;

  private final double[] centre;

  /** The coordinates of a residual r are r W, and r W V is its smooth part. */
  private final double[][] analysis;

  private final double[][] synthesis;
  private final double[] centreCoordinates;

  /** The ρ of each coordinate, and last that of the rest. */
  private final double[] shares;

  private final double[][] rests;
  private final double[] restScales;

  /**
   * A part's mean and variances.
   *
   * @param curve under the gains of the rest
   * @param implied the coordinates that this curve has
   * @param coordinates those under their own gains
   */
  private record State(
      double[] curve, double[] implied, double[] coordinates, double[] variances) {}

  /** Takes W', V, the ρ, and the sample's rows less their smooth parts, with their counts. */
  SubjectSmoother(
      double[] centre,
      double[][] analysis,
      double[][] synthesis,
      double[] shares,
      double[][] rests,
      double[] counts) {
    this.centre = centre;
    this.analysis = Matrices.transpose(analysis);
    this.synthesis = synthesis;
    this.shares = shares;
    this.rests = rests;
    centreCoordinates = Matrices.times(analysis, centre);
    double total = Matrices.sum(counts);
    restScales =
        Tabulate.values(counts.length, i -> Math.sqrt(counts[i] * counts.length / total / MIXED));
  }

  /** Takes, for each row, the correlation of its part with that of the row before. */
  double[][] parts(
      double[] links, List<double @Nullable []> residuals, @Nullable Randomness random) {
    State[] states = filtered(links, residuals);
    double[][] parts = new double[links.length][];
    double[][] distinct = new double[links.length][];
    double[][] corrections = new double[links.length][];
    int count = 0;
    for (int j = links.length - 1; j >= 0; j--) {
      boolean last = j == links.length - 1;
      if (!last && links[j + 1] == 1) {
        states[j] = states[j + 1];
      } else {
        if (!last) {
          smooth(states[j], states[j + 1], links[j + 1]);
        }
        if (random != null) {
          addNoise(states[j], random);
        }
        distinct[count] = states[j].curve;
        corrections[count++] = Matrices.difference(states[j].coordinates, states[j].implied);
      }
      parts[j] = states[j].curve;
    }
    Matrices.addProduct(
        Arrays.copyOf(distinct, count), Arrays.copyOf(corrections, count), synthesis);
    return parts;
  }

  private State[] filtered(double[] links, List<double @Nullable []> residuals) {
    int size = synthesis.length;
    double[][] projected =
        Matrices.multiply(
            residuals.stream().filter(Objects::nonNull).toArray(double[][]::new), analysis);
    State[] states = new State[links.length];
    State state = new State(new double[centre.length], new double[size], new double[size], shares);
    for (int j = 0, seen = 0; j < links.length; j++) {
      state =
          new State(
              Matrices.scaled(links[j], state.curve),
              Matrices.scaled(links[j], state.implied),
              Matrices.scaled(links[j], state.coordinates),
              aged(state.variances, links[j]));
      double[] residual = residuals.get(j);
      if (residual != null) {
        double[] gains = new double[shares.length];
        for (int k = 0; k < gains.length; k++) {
          gains[k] = state.variances[k] / (state.variances[k] + 1 - shares[k]);
          state.variances[k] *= 1 - gains[k];
        }
        double[] curve = state.curve;
        double gain = gains[size];
        for (int t = 0; t < curve.length; t++) {
          curve[t] += gain * (residual[t] - centre[t] - curve[t]);
        }
        double[] coordinates = Matrices.difference(projected[seen++], centreCoordinates);
        approach(state, gains, coordinates, coordinates, 1);
      }
      states[j] = state;
    }
    return states;
  }

  /** Conditions a filtered state on the next one, which is final. */
  private void smooth(State state, State next, double link) {
    double[] ahead = aged(state.variances, link);
    double[] gains = new double[shares.length];
    for (int k = 0; k < gains.length; k++) {
      gains[k] = ahead[k] > 0 ? link * state.variances[k] / ahead[k] : 0;
      state.variances[k] *= 1 - gains[k] * link;
    }
    double[] curve = state.curve;
    double[] target = next.curve;
    double gain = gains[synthesis.length];
    for (int t = 0; t < curve.length; t++) {
      curve[t] += gain * (target[t] - link * curve[t]);
    }
    approach(state, gains, next.implied, next.coordinates, link);
  }

  private double[] aged(double[] variances, double link) {
    double[] aged = Matrices.scaled(link * link, variances);
    Matrices.addScaled(aged, 1 - link * link, shares);
    return aged;
  }

  /** Adds gain × (target − link × state) to both kinds of coordinates. */
  private static void approach(
      State state, double[] gains, double[] implied, double[] coordinates, double link) {
    for (int k = 0; k < implied.length; k++) {
      state.implied[k] += gains[implied.length] * (implied[k] - link * state.implied[k]);
      state.coordinates[k] += gains[k] * (coordinates[k] - link * state.coordinates[k]);
    }
  }

  private void addNoise(State state, Randomness random) {
    double sd = Math.sqrt(Math.max(state.variances[synthesis.length], 0));
    double[][] mixed = new double[MIXED][];
    double[] factors = new double[MIXED];
    for (int m = 0; m < MIXED; m++) {
      int row = random.below(rests.length);
      mixed[m] = rests[row];
      factors[m] = sd * restScales[row] * (random.uniform() < 0.5 ? -1 : 1);
    }
    Matrices.addProduct(new double[][] {state.curve}, new double[][] {factors}, mixed);
    for (int k = 0; k < synthesis.length; k++) {
      state.coordinates[k] += Math.sqrt(Math.max(state.variances[k], 0)) * random.normal();
    }
  }
}
