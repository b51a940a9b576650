package io.fregmice.simulate;

import io.fregmice.data.Randomness;
import io.fregmice.data.Variable;
import java.io.Serializable;

/** Simulates one variable, given those before it. */
public interface Generator extends Serializable {
  Variable variable();

  /** Returns a new row for each subject. */
  double[][] generate(Subjects subjects, Randomness random);
}
