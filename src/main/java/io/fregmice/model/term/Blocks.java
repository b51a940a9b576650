package io.fregmice.model.term;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Basis;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.Term;
import io.fregmice.model.response.LevelEquations;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Makes a formula's blocks, scalars first. It is the one place that chooses a term's kind.
 *
 * @param centred the variables that are fitted less their mean, though the user did not ask
 */
record Blocks(List<TermBlock> list, Origins origins, List<String> centred) implements Serializable {
  /**
   * Makes the blocks from the observed data.
   *
   * @param room the columns that default bases may fill
   * @param centreBeyond the SDs from zero at which a variable is centred at its mean
   * @param analysis whether it is the analysis model. Any other gives an offset a coefficient
   */
  static Blocks of(Model model, Cohort cohort, int room, double centreBeyond, boolean analysis) {
    Formula formula = model.formula();
    Variable response = cohort.variable(formula.response());
    Optional<LevelEquations> levels = model.responseModel().ofLevels();
    if (analysis && levels.isPresent()) {
      requireSuited(formula, levels.get());
    }
    int equations = levels.isEmpty() || levels.get().isOrdered() ? 1 : response.levels().size() - 1;
    List<DesignColumn> products =
        new ArrayList<>(
            DesignColumn.expand(
                model.responseModel().hasBaseline()
                    ? new Formula(formula.response(), true, formula.terms(), formula.calls())
                    : formula,
                cohort,
                analysis));
    products.removeIf(product -> product.parts().isEmpty() && !model.hasIntercept());
    if (products.isEmpty()) {
      throw new InputException(
          "analysis.formula", formula + " has no coefficient to estimate", "Add a predictor.");
    }
    Predicate<DesignColumn.Part> functional =
        part -> part.variable().isCurve() || formula.is(Call.Kind.SMOOTH, part.variable().name());
    List<DesignColumn> scalars =
        products.stream()
            .filter(product -> product.parts().stream().noneMatch(functional))
            .toList();
    List<DesignColumn> functions =
        products.stream().filter(product -> product.parts().stream().anyMatch(functional)).toList();
    Predicate<Column> far =
        column -> {
          if (centreBeyond == 0) {
            return true;
          }
          double[] mean = column.meanCurve();
          return Math.sqrt(Matrices.dot(mean, mean) / mean.length)
              >= centreBeyond * column.moments().typicalSd();
        };
    Origins origins = new Origins(new TreeMap<>(), new TreeMap<>());
    Set<String> centred = new LinkedHashSet<>();
    Set<String> movable = movable(scalars, functions);
    for (Column column :
        formula.predictors().stream()
            .map(cohort::column)
            .filter(column -> column.width() == 1 && !column.variable().isFactor())
            .toList()) {
      String name = column.name();
      if (model.center().contains(name)) {
        origins
            .centers()
            .put(
                name,
                (cohort.structure().survey().isPresent()
                        ? column.meanCurve(cohort.structure().weights())
                        : column.meanCurve())
                    [0]);
      } else if (movable.contains(name) && far.test(column)) {
        origins.internal().put(name, column.meanCurve()[0]);
        centred.add(name);
      }
    }
    List<TermBlock> blocks =
        new ArrayList<>(
            scalars.stream().map(product -> new ScalarBlock(product, origins)).toList());
    for (DesignColumn product : functions) {
      List<DesignColumn.Part> own = product.parts().stream().filter(functional).toList();
      if (own.size() > 1) {
        throw new InputException(
            "the term " + Words.quote(product.name()) + " multiplies curves or smooths",
            "Let each interact with scalars only.");
      }
      Column column = cohort.column(own.get(0).variable().name());
      Variable variable = column.variable();
      DesignColumn by = product.without(variable.name());
      TermBlock block;
      if (!variable.isCurve()) {
        block = SmoothBlock.of(column, requireNonNull(formula.calls().get(variable.name())).size());
      } else if (isConcurrent(formula, variable, response, analysis)) {
        block = ConcurrentBlock.of(column);
      } else {
        boolean centre = scalars.stream().anyMatch(by::sameAs) && far.test(column);
        int size =
            model
                .basis()
                .forPredictor(
                    response.isCurve(), (room / equations - scalars.size()) / functions.size());
        block =
            new CurveBlock(
                variable,
                Basis.of(variable.grid(), model.basis().type(), size),
                column.meanCurve(),
                centre,
                model.presmooth(),
                cohort.blanks().endsEarly(variable.name()));
        if (centre) {
          centred.add(variable.name());
        }
      }
      blocks.add(
          by.parts().isEmpty()
              ? block
              : new ProductBlock(product, block, new ScalarBlock(by, origins)));
    }
    model.bends().forEach(bend -> blocks.addAll(blocksOf(bend, cohort, response, origins)));
    return new Blocks(
        levels.map(own -> EquationBlock.of(blocks, own, response)).orElse(List.copyOf(blocks)),
        origins,
        List.copyOf(centred));
  }

  private static void requireSuited(Formula formula, LevelEquations model) {
    if (model.isOrdered() && !formula.intercept()) {
      throw new InputException(
          "analysis.formula",
          "an ordinal model's thresholds are its intercepts",
          "Remove the - 1 or the 0.");
    }
    if (!model.isOrdered()
        && formula.predictors().stream().anyMatch(name -> formula.is(Call.Kind.OFFSET, name))) {
      throw new InputException(
          "analysis.formula",
          "a multinomial model has no one scale for an offset",
          "Make it an ordinary term.");
    }
  }

  /** A factor's first level has the bend that everyone has, and each other level one of its own. */
  private static List<TermBlock> blocksOf(
      Bend bend, Cohort cohort, Variable response, Origins origins) {
    TermBlock smooth =
        SmoothBlock.bend(cohort.column(bend.variable()), cohort.column(response.name()).observed());
    Formula multipliers = new Formula("", true, List.of(new Term(bend.by())), Map.of());
    return bend.by().isEmpty()
        ? List.of(smooth)
        : DesignColumn.expand(multipliers, cohort, false).stream()
            .skip(1)
            .<TermBlock>map(
                by ->
                    new ProductBlock(
                        new DesignColumn(
                            Stream.concat(smooth.product().parts().stream(), by.parts().stream())
                                .toList()),
                        smooth,
                        new ScalarBlock(by, origins)))
            .toList();
  }

  /** In the model of a variable on another grid, a concurrent curve is an ordinary one. */
  private static boolean isConcurrent(
      Formula formula, Variable curve, Variable response, boolean analysis) {
    boolean asked =
        formula.is(Call.Kind.CONCURRENT, curve.name())
            || formula.is(Call.Kind.OFFSET, curve.name());
    boolean possible = curve.grid().hasPointsOf(response.grid());
    if (asked && !possible && analysis) {
      throw new InputException(
          "analysis.formula",
          curve.name() + " is not on the grid of " + response.name(),
          "Put both on one grid with data.curves, or name the curve without concurrent().");
    }
    return asked && possible;
  }

  /**
   * Returns the variables whose origin can move without changing the span: they are in no function,
   * and each column with one has its like without.
   */
  private static Set<String> movable(List<DesignColumn> scalars, List<DesignColumn> functions) {
    Set<Set<DesignColumn.Part>> present = new HashSet<>();
    scalars.forEach(column -> present.add(Set.copyOf(column.parts())));
    Map<String, Boolean> free = new HashMap<>();
    for (DesignColumn column : scalars) {
      for (DesignColumn.Part part : column.parts()) {
        String name = part.variable().name();
        free.merge(
            name, present.contains(Set.copyOf(column.without(name).parts())), Boolean::logicalAnd);
      }
    }
    functions.forEach(
        column -> column.parts().forEach(part -> free.remove(part.variable().name())));
    free.values().removeIf(each -> !each);
    return free.keySet();
  }
}
