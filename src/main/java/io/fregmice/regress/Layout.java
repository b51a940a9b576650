package io.fregmice.regress;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Events;
import io.fregmice.data.Limits;
import io.fregmice.data.Moments;
import io.fregmice.data.Variable;
import io.fregmice.formula.DesignColumn;
import io.fregmice.formula.Formula;
import io.fregmice.formula.Term;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import io.fregmice.smooth.BasisType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The columns and bases of a model. It depends on the observed data alone, so every imputation has
 * the same one and their coefficients can be pooled. Coefficient a K + k belongs to design column a
 * and function k of the K in the response basis.
 *
 * @param scalars the first columns of the design; the curves' follow
 * @param centers what the user asked to subtract from a variable
 * @param shifts what is subtracted besides, for accuracy, and undone in the reported terms
 * @param offset the constant subtracted from a Gaussian response while it is fitted
 */
public record Layout(
    Model model,
    Variable response,
    Basis basis,
    List<DesignColumn> scalars,
    List<CurveTerm> curves,
    Map<String, Double> centers,
    Map<String, Double> shifts,
    double offset)
    implements Serializable {
  /** Past this many SDs from zero, a column cannot be told from the intercept in floating point. */
  private static final double FAR = 1000;

  /**
   * Lays out an analysis model. Each coefficient function of a curve response has its own penalty,
   * so a shift there changes the fit, and is made only for a variable very far from zero.
   */
  public static Layout forAnalysis(Model model, Cohort cohort, Events events) {
    boolean curve = cohort.variable(model.formula().response()).isCurve();
    Layout layout = of(model, cohort, cohort.size() - 2, curve ? FAR : 0);
    if (curve) {
      Stream.concat(
              layout.shifts.keySet().stream(),
              layout.curves.stream().filter(CurveTerm::shifted).map(term -> term.variable().name()))
          .forEach(
              name ->
                  events
                      .about(name)
                      .warn(
                          "far-from-zero",
                          name
                              + " lies over 1,000 SDs from zero, so the other coefficient functions"
                              + " were smoothed at its mean. Add a scalar like it to"
                              + " analysis.center to report them there too."));
    }
    return layout;
  }

  /**
   * Lays out an imputation model, with default bases of at most a third as many columns as
   * subjects.
   */
  public static Layout forImputation(Model model, Cohort cohort) {
    return of(model, cohort, cohort.column(model.formula().response()).observed().length / 3, 0);
  }

  private static Layout of(Model model, Cohort cohort, int room, double shiftBeyond) {
    Formula formula = model.formula();
    Column response = cohort.column(formula.response());
    List<DesignColumn> scalars = DesignColumn.expand(formula, cohort);
    List<Column> predictors = formula.predictors().stream().map(cohort::column).toList();
    long curveCount = predictors.stream().filter(column -> column.variable().isCurve()).count();
    Map<String, Double> centers = new TreeMap<>();
    Map<String, Double> shifts = new TreeMap<>();
    List<CurveTerm> curves = new ArrayList<>();
    int width = scalars.size();
    for (Column column : predictors) {
      Variable variable = column.variable();
      if (variable.isFactor()) {
        continue;
      }
      Moments moments = column.moments();
      double[] mean = moments.means();
      boolean far =
          Math.sqrt(Matrices.dot(mean, mean) / mean.length) >= shiftBeyond * moments.typicalSd();
      if (variable.isCurve()) {
        int size =
            model
                .basis()
                .forPredictor(
                    response.variable().isCurve(), (int) ((room - scalars.size()) / curveCount));
        Basis basis = Basis.of(variable.grid(), model.basis().type(), size);
        curves.add(new CurveTerm(variable, basis, width, mean, far && formula.intercept()));
        width += basis.size();
      } else if (model.center().contains(variable.name())) {
        centers.put(variable.name(), mean[0]);
      } else if (far && hasMargins(scalars, variable.name())) {
        shifts.put(variable.name(), mean[0]);
      }
    }
    Basis basis = Basis.of(response.variable().grid(), BasisType.PS, model.basis().forResponse());
    Limits.check(
        (long) width * basis.size(),
        Limits.COEFFICIENTS,
        "coefficients in the model of " + response.name(),
        "Use fewer terms or smaller bases.");
    boolean centred = model.family() == Family.GAUSSIAN && formula.intercept();
    double offset = centred ? observedLevel(response) : 0;
    return new Layout(model, response.variable(), basis, scalars, curves, centers, shifts, offset);
  }

  /** Returns the mean of the first curve or value that is observed: near enough to all of them. */
  private static double observedLevel(Column response) {
    return Arrays.stream(response.rows())
        .flatMap(row -> Arrays.stream(row).filter(v -> !Double.isNaN(v)).average().stream().boxed())
        .findFirst()
        .orElse(0.0);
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

  public Family family() {
    return model.family();
  }

  public boolean hasIntercept() {
    return model.formula().intercept();
  }

  /** Returns the number of design columns. */
  public int width() {
    return scalars.size() + curves.stream().mapToInt(term -> term.basis().size()).sum();
  }

  public int coefficientCount() {
    return width() * basis.size();
  }

  /** Returns all that is subtracted from a numeric scalar. */
  public double origin(String variable) {
    return centers.getOrDefault(variable, 0.0) + shifts.getOrDefault(variable, 0.0);
  }

  /** Returns the curve to which a design column belongs, if it is not a scalar column. */
  public Optional<CurveTerm> curveAt(int column) {
    return curves.stream()
        .filter(term -> column >= term.first() && column < term.first() + term.basis().size())
        .findFirst();
  }

  /** Returns the name of the term to which a design column belongs. */
  public String termAt(int column) {
    return curveAt(column)
        .map(term -> Term.of(term.variable().name()).toString())
        .orElseGet(() -> scalars.get(column).name());
  }

  /** Returns the design row of a subject with these scalars and with mean curves. */
  public double[] rowAt(ToDoubleFunction<DesignColumn.Part> parts) {
    double[] row = new double[width()];
    for (int a = 0; a < scalars.size(); a++) {
      row[a] = scalars.get(a).parts().stream().mapToDouble(parts).reduce(1, (x, y) -> x * y);
    }
    for (CurveTerm term : curves) {
      if (!term.shifted()) {
        System.arraycopy(term.meanIntegrals(), 0, row, term.first(), term.basis().size());
      }
    }
    return row;
  }
}
