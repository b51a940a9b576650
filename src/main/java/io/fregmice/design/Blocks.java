package io.fregmice.design;
import io.fregmice.data.Gaps;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Moments;
import io.fregmice.data.Variable;
import io.fregmice.formula.DesignColumn;
import io.fregmice.formula.Formula;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Makes a formula's blocks, scalars first. It is the one place that chooses a term's kind.
 *
 * @param shifted the variables that are fitted less their mean, though the user did not ask
 */
record Blocks(List<TermBlock> list, Origins origins, List<String> shifted) implements Serializable {
  /**
   * Makes the blocks from the observed data.
   *
   * @param room the columns that default bases may fill
   * @param shiftBeyond the SDs from zero at which a variable is shifted to its mean
   */
  static Blocks of(Model model, Cohort cohort, int room, double shiftBeyond) {
    Formula formula = model.formula();
    List<DesignColumn> scalars = DesignColumn.expand(formula, cohort);
    List<Column> numeric =
        formula.predictors().stream()
            .map(cohort::column)
            .filter(column -> !column.variable().isFactor())
            .toList();
    long curveCount = numeric.stream().filter(column -> column.variable().isCurve()).count();
    boolean curveResponse = cohort.variable(formula.response()).isCurve();
    Origins origins = new Origins(new TreeMap<>(), new TreeMap<>());
    List<TermBlock> curves = new ArrayList<>();
    List<String> shifted = new ArrayList<>();
    for (Column column : numeric) {
      Variable variable = column.variable();
      Moments moments = column.moments();
      double[] mean = Gaps.bridged(moments.means(), new double[column.width()]);
      boolean far =
          Math.sqrt(Matrices.dot(mean, mean) / mean.length) >= shiftBeyond * moments.typicalSd();
      if (variable.isCurve()) {
        far &= formula.intercept();
        int size =
            model.basis().forPredictor(curveResponse, (int) ((room - scalars.size()) / curveCount));
        curves.add(
            new CurveBlock(
                variable,
                Basis.of(variable.grid(), model.basis().type(), size),
                mean,
                far,
                model.presmooth()));
      } else if (model.center().contains(variable.name())) {
        far = false;
        origins.centers().put(variable.name(), mean[0]);
      } else {
        far &= hasMargins(scalars, variable.name());
        if (far) {
          origins.shifts().put(variable.name(), mean[0]);
        }
      }
      if (far) {
        shifted.add(variable.name());
      }
    }
    return new Blocks(
        Stream.concat(
                scalars.stream().map(product -> new ScalarBlock(product, origins)), curves.stream())
            .toList(),
        origins,
        shifted);
  }

  /** Whether every column with the variable has its like without, so a shift keeps the span. */
  private static boolean hasMargins(List<DesignColumn> columns, String variable) {
    Set<Set<DesignColumn.Part>> present = new HashSet<>();
    columns.forEach(column -> present.add(Set.copyOf(column.parts())));
    return columns.stream()
        .allMatch(
            column ->
                !column.uses(variable)
                    || present.contains(Set.copyOf(column.without(variable).parts())));
  }
}
