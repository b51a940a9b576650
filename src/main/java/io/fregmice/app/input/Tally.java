package io.fregmice.app.input;

import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.VariableType;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a variable's type is decided from. The tallies of separate rows merge into that of all. */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  private static final double[] LIKELY_CODES = {
    -99999, -9999, -999, -888, -777, -99, -9, 99, 888, 999, 9999, 99999
  };

  /** A value that its declared type does not allow. */
  record Offence(int row, int point, double value) implements Serializable {}

  /** Up to three of the values. */
  final TreeSet<Double> distinct = new TreeSet<>();

  /** The values that are usual codes for a gap, and the range of the others. */
  final TreeSet<Double> codes = new TreeSet<>();

  double least = Double.POSITIVE_INFINITY;
  double greatest = Double.NEGATIVE_INFINITY;

  final FarCodes far = new FarCodes();

  /** The number of values beyond the declared bounds. */
  long outside;

  /** The one in the first row. */
  @Nullable Offence offence;

  /** What a job declares of the values, as far as they can offend against it. */
  record Declared(@Nullable VariableType type, double[] levels, Bounds bounds)
      implements Serializable {
    static Declared of(VariableChoice choice) {
      return new Declared(
          choice.type(),
          choice.levels().stream().mapToDouble(Words::number).toArray(),
          choice.bounds());
    }

    private boolean forbids(double value) {
      return type == VariableType.COUNT
          ? value < 0 || value != Math.rint(value)
          : type == VariableType.BINARY
              ? value != 0 && value != 1
              : type == VariableType.ORDINAL && Arrays.binarySearch(levels, value) < 0;
    }
  }

  /** Takes in the row that has this place in the table. */
  void add(int row, double[] values, Declared declared) {
    far.add(values);
    for (int t = 0; t < values.length; t++) {
      double value = values[t];
      if (Double.isNaN(value)) {
        continue;
      }
      if (distinct.size() < 3) {
        distinct.add(value);
      }
      if (declared.forbids(value) && (offence == null || row < offence.row)) {
        offence = new Offence(row, t, value);
      }
      outside += declared.bounds.contains(value) ? 0 : 1;
      if (value == Math.rint(value) && Arrays.binarySearch(LIKELY_CODES, value) >= 0) {
        codes.add(value);
      } else {
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
    }
  }

  void addAll(Tally other) {
    distinct.addAll(other.distinct);
    far.addAll(other.far);
    codes.addAll(other.codes);
    least = Math.min(least, other.least);
    greatest = Math.max(greatest, other.greatest);
    outside += other.outside;
    if (offence == null || (other.offence != null && other.offence.row < offence.row)) {
      offence = other.offence;
    }
  }
}
