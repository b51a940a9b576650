package io.fregmice.model.term;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Matrices;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.likelihood.Design;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** One column that is a product of scalars. The intercept is the empty product. */
record ScalarBlock(DesignColumn product, Origins origins) implements TermBlock, TermBlock.Columns {
  @Override
  public double[] roughness() {
    return new double[1];
  }

  @Override
  public Columns columns(Cohort observed) {
    return this;
  }

  @Override
  public void fill(Cohort data, int[] rowIds, Design design, int first) {
    double[][] matrix = design.matrix();
    for (double[] row : matrix) {
      row[first] = 1;
    }
    for (DesignColumn.Part part : product.parts()) {
      double[][] values = data.column(part.variable().name()).rows();
      double origin = origins.of(part.variable().name());
      for (int i = 0; i < rowIds.length; i++) {
        matrix[i][first] *= part.at(values[rowIds[i]][0], origin);
      }
    }
  }

  @Override
  public IntFunction<double[][]> slopes(String variable, Cohort data, double[][] weights) {
    ScalarBlock others = new ScalarBlock(product.without(variable), origins);
    return rowId -> Matrices.transpose(Matrices.scaled(others.values(data, rowId)[0], weights));
  }

  /** Returns its one column. */
  double[] values(Cohort data, int... rowIds) {
    Design design = Design.blank(rowIds.length, 1);
    fill(data, rowIds, design, 0);
    return Matrices.column(design.matrix(), 0);
  }

  @Override
  public Columns fork() {
    return this;
  }

  @Override
  public List<DesignColumn.Part> scalars() {
    return product.parts();
  }

  @Override
  public double[] atMeanCurves() {
    return new double[] {1};
  }

  /** θ (x − c) z gives θ to the term x z, and −cθ to the term z. */
  @Override
  public double[] uncentredInto(DesignColumn reported) {
    if (!product.parts().containsAll(reported.parts())) {
      return new double[1];
    }
    return new double[] {
      product.parts().stream()
          .filter(part -> !reported.parts().contains(part))
          .mapToDouble(part -> -origins.internal().getOrDefault(part.variable().name(), 0.0))
          .reduce(1, (x, y) -> x * y)
    };
  }

  @Override
  public Coefficient coefficient(Layout layout, int[] columns) {
    return new Coefficient(
        name(),
        Contrast.ofRow(layout, layout.row(block -> block.uncentredInto(product))).along(Map.of()),
        null,
        layout.response(),
        false);
  }
}
