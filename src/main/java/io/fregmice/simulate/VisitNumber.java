package io.fregmice.simulate;

import io.fregmice.data.Randomness;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import java.util.stream.IntStream;

/** The variable visit, which counts a subject's rows from 0. */
public record VisitNumber() implements Generator {
  @Override
  public Variable variable() {
    return Variable.scalar("visit", VariableType.CONTINUOUS);
  }

  @Override
  public double[][] generate(Subjects subjects, Randomness random) {
    return IntStream.range(0, subjects.size())
        .mapToObj(i -> new double[] {i % subjects.visits()})
        .toArray(double[][]::new);
  }
}
