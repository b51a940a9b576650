package io.fregmice.model.term;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Matrices;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.formula.Term;
import io.fregmice.model.likelihood.Design;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/** One term of a model: the design columns that it adds, and how their coefficients are read. */
public interface TermBlock extends Serializable {
  /** The maker of a block's columns. It may remember its work, so each thread needs a fork. */
  interface Columns {
    /** Writes the subjects' columns into their design rows, from column {@code first} on. */
    void fill(Cohort data, int[] rowIds, Design design, int first);

    /**
     * Returns, for any subject, the derivatives of (columns × weights) by each point of a variable
     * that the block uses: a row for each column of the weights.
     */
    default IntFunction<double[][]> slopes(String variable, Cohort data, double[][] weights) {
      throw new IllegalStateException("the columns are not linear in " + variable);
    }

    Columns fork();

    /** Returns the projection through which the columns see a curve, if that is all they see. */
    default Optional<Projection> projectionOf(String curve) {
      return Optional.empty();
    }
  }

  /** Returns the product of variables that the block stands for. */
  DesignColumn product();

  /** Returns R's name for the term. */
  default String name() {
    return product().name();
  }

  /** Returns the term of the formula that it comes from, as each level of a factor does. */
  default Term term() {
    return new Term(product().parts().stream().map(part -> part.variable().name()).toList());
  }

  /** Whether it is an intercept or a threshold. */
  default boolean isConstant() {
    return product().parts().isEmpty();
  }

  /** Returns which of a row's linear predictors it is part of. */
  default int equation() {
    return 0;
  }

  /** Returns the diagonal penalty on each column, which grows along the block; zero for none. */
  double[] roughness();

  default int width() {
    return roughness().length;
  }

  /** Whether the block has a smoothing parameter of its own, besides that along the response. */
  default boolean isPenalised() {
    return roughness()[width() - 1] > 0;
  }

  Columns columns(Cohort observed);

  /**
   * Returns the combinations of its columns by which a penalised block is tested: a row of weights
   * for each, the most promising first, scaled to give scores of variance near 1.
   */
  default double[][] components(Cohort observed) {
    return new double[0][];
  }

  /** Returns the scalar parts by which the columns are multiplied. */
  List<DesignColumn.Part> scalars();

  /** Returns the columns where each of those parts is 1, and any curve is at its mean. */
  double[] atMeanCurves();

  /** Returns the columns for a subject with these scalars, and with any curve at its mean. */
  default double[] at(ToDoubleFunction<DesignColumn.Part> parts) {
    return Matrices.scaled(
        scalars().stream().mapToDouble(parts).reduce(1, (x, y) -> x * y), atMeanCurves());
  }

  /**
   * Returns a mean subject's values at the response's points, for a column that varies along them.
   */
  default Optional<double[]> meanAlongResponse() {
    return Optional.empty();
  }

  /**
   * Returns the weights by which undoing its centring moves its coefficients into a scalar term.
   */
  default double[] uncentredInto(DesignColumn reported) {
    return new double[width()];
  }

  /**
   * Returns what users see of it: a number, a function or a surface. It has these columns of the
   * layout.
   */
  Coefficient coefficient(Layout layout, int[] columns);
}
