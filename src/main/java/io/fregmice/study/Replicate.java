package io.fregmice.study;

import io.fregmice.pipeline.Estimator;
import java.io.Serializable;
import java.util.List;

/**
 * What every method made of one simulated data set.
 *
 * @param missing the share of subjects with a gap in each incomplete variable, then in any
 * @param rejecting the methods that rejected the setting's hypothesis
 */
public record Replicate(
    int number,
    List<Outcome> outcomes,
    List<Failure> failures,
    double[] missing,
    List<Estimator> rejecting)
    implements Serializable {
  /**
   * One term by one method with one kind of band, at each of its points.
   *
   * @param bandHalfWidths of the simultaneous band; empty if it was not asked for
   */
  public record Outcome(
      Key key,
      double[] estimates,
      double[] errors,
      double[] halfWidths,
      double[] bandHalfWidths,
      double pValue)
      implements Serializable {}

  /** A method, a kind of band, and the index of a term. */
  public record Key(Estimator method, String bands, int term) implements Serializable {}

  /** A method that gave no result. */
  public record Failure(int replicate, Estimator method, String cause) implements Serializable {}
}
