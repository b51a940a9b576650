package io.fregmice.pool;

import io.fregmice.data.Limits;
import io.fregmice.data.Variable;
import io.fregmice.formula.DesignColumn;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.CurveTerm;
import io.fregmice.regress.Layout;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A term as it is reported: a scalar, a function of t, or a surface over s and t.
 *
 * @param s a surface's predictor, or null
 * @param t the variable along whose grid a function or surface runs, or null
 */
public record Coefficient(
    String name, Contrast contrast, @Nullable Variable s, @Nullable Variable t) {
  /** Returns the model's terms, scalars first. */
  public static List<Coefficient> of(Layout layout) {
    Variable along = layout.response().isCurve() ? layout.response() : null;
    List<Coefficient> terms = new ArrayList<>();
    for (DesignColumn column : layout.scalars()) {
      terms.add(
          new Coefficient(
              column.name(), Contrast.ofRow(layout, unshifted(layout, column)), null, along));
    }
    for (CurveTerm curve : layout.curves()) {
      Contrast contrast =
          new Contrast(curve.columns(), curve.basis().values(), layout.basis().values());
      String name = layout.termAt(curve.first());
      Limits.check(
          (long) curve.basis().points() * layout.basis().points(),
          Limits.SURFACE_POINTS,
          "points in the surface of " + name,
          "Bin one of the curves to a coarser grid.");
      terms.add(
          along == null
              ? new Coefficient(name, contrast, null, curve.variable())
              : new Coefficient(name, contrast, curve.variable(), along));
    }
    return terms;
  }

  /** Undoes the layout's shifts: θ (x − c) z gives θ to the column x z, and −cθ to the column z. */
  private static double[] unshifted(Layout layout, DesignColumn column) {
    double[] weights = new double[layout.width()];
    for (int a = 0; a < layout.scalars().size(); a++) {
      List<DesignColumn.Part> parts = layout.scalars().get(a).parts();
      if (parts.containsAll(column.parts())) {
        weights[a] =
            parts.stream()
                .filter(part -> !column.parts().contains(part))
                .mapToDouble(part -> -layout.shifts().getOrDefault(part.variable().name(), 0.0))
                .reduce(1, (x, y) -> x * y);
      }
    }
    for (CurveTerm curve : layout.curves()) {
      if (curve.shifted() && column.parts().isEmpty()) {
        System.arraycopy(
            Matrices.scaled(-1, curve.meanIntegrals()),
            0,
            weights,
            curve.first(),
            curve.basis().size());
      }
    }
    return weights;
  }

  /** Returns s at a point of the contrast, or NaN if there is none. */
  public double sAt(int point) {
    return s == null || t == null ? Double.NaN : s.grid().at(point / t.grid().size());
  }

  /** Returns t at a point of the contrast, or NaN if there is none. */
  public double tAt(int point) {
    return t == null ? Double.NaN : t.grid().at(point % t.grid().size());
  }
}
