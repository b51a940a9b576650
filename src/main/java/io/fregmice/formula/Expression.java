package io.fregmice.formula;

import java.io.Serializable;

/**
 * An arithmetic expression from a study file, over numbered slots. It can do nothing but
 * arithmetic.
 */
public sealed interface Expression extends Serializable {
  double at(double[] slots);

  /** A number. */
  record Constant(double value) implements Expression {
    @Override
    public double at(double[] slots) {
      return value;
    }
  }

  /** A value that the caller supplies. */
  record Slot(int index) implements Expression {
    @Override
    public double at(double[] slots) {
      return slots[index];
    }
  }

  /** An operator or function of one or two arguments; with one, both are the same. */
  record Call(Operation operation, Expression first, Expression second) implements Expression {
    @Override
    public double at(double[] slots) {
      double x = first.at(slots);
      return operation.apply(x, operation.arguments == 1 ? x : second.at(slots));
    }
  }

  /** {@code if(condition, then, otherwise)}. */
  record Choice(Expression condition, Expression then, Expression otherwise) implements Expression {
    @Override
    public double at(double[] slots) {
      return (condition.at(slots) != 0 ? then : otherwise).at(slots);
    }
  }
}
