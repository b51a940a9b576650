package io.fregmice.data;

import java.io.Serializable;
import java.util.List;

/**
 * A scalar or a curve.
 *
 * @param levels a factor's labels, the reference first; its values are indices into them
 * @param bounds for a binary variable its two values, else the range of its imputations
 */
public record Variable(
    String name, VariableType type, Grid grid, List<String> levels, Bounds bounds)
    implements Serializable {
  public Variable {
    levels = List.copyOf(levels);
  }

  public static Variable scalar(String name, VariableType type) {
    return curve(name, type, Grid.SCALAR);
  }

  public static Variable curve(String name, VariableType type, Grid grid) {
    return new Variable(
        name, type, grid, List.of(), type == VariableType.BINARY ? Bounds.ZERO_ONE : Bounds.NONE);
  }

  public static Variable factor(String name, List<String> levels) {
    boolean binary = levels.size() == 2;
    return new Variable(
        name,
        binary ? VariableType.BINARY : VariableType.CATEGORICAL,
        Grid.SCALAR,
        levels,
        binary ? Bounds.ZERO_ONE : Bounds.NONE);
  }

  public Variable withBounds(Bounds newBounds) {
    return new Variable(name, type, grid, levels, newBounds);
  }

  public boolean isCurve() {
    return grid.size() > 1;
  }

  public boolean isFactor() {
    return !levels.isEmpty();
  }

  /** Whether its values name groups: it is a factor or a binary scalar. */
  public boolean isGrouping() {
    return isFactor() || (type == VariableType.BINARY && !isCurve());
  }

  /** Returns a value as the user writes it. */
  public String label(double value) {
    return isFactor() ? levels.get((int) value) : Words.exact(value);
  }
}
