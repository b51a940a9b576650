package io.fregmice.model.term;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.response.LevelEquations;
import java.util.Comparator;
import java.util.List;

/** A block in one of the linear predictors of a response with levels. */
record EquationBlock(TermBlock inner, LevelEquations.Place place) implements TermBlock {
  /** Returns the blocks of each equation in turn. Thresholds come before what they share. */
  static List<TermBlock> of(List<TermBlock> blocks, LevelEquations model, Variable response) {
    return blocks.stream()
        .flatMap(
            block ->
                model.places(block.name(), block.isConstant(), response.levels()).stream()
                    .<TermBlock>map(place -> new EquationBlock(block, place)))
        .sorted(Comparator.comparingInt(block -> model.isOrdered() ? 0 : block.equation()))
        .toList();
  }

  @Override
  public DesignColumn product() {
    return inner.product();
  }

  @Override
  public String name() {
    return place.name();
  }

  @Override
  public int equation() {
    return place.equation();
  }

  @Override
  public double[] roughness() {
    return inner.roughness();
  }

  @Override
  public Columns columns(Cohort observed) {
    return inner.columns(observed);
  }

  @Override
  public double[][] components(Cohort observed) {
    return inner.components(observed);
  }

  @Override
  public List<DesignColumn.Part> scalars() {
    return inner.scalars();
  }

  @Override
  public double[] atMeanCurves() {
    return inner.atMeanCurves();
  }

  @Override
  public double[] uncentredInto(DesignColumn reported) {
    return inner.uncentredInto(reported);
  }

  @Override
  public Coefficient coefficient(Layout layout, int[] columns) {
    Coefficient own = inner.coefficient(layout, columns);
    Contrast all = own.contrast();
    double[] factors =
        Tabulate.values(all.columns(), a -> place.reading()[layout.blockAt(a).equation()]);
    return new Coefficient(
        name(),
        new Contrast(
            all.order(),
            all.columns(),
            Tabulate.rows(all.weights(), row -> Matrices.product(factors, row)),
            all.functions()),
        own.predictor(),
        own.response(),
        own.smooth());
  }
}
