package io.fregmice.impute;

import io.fregmice.data.Variable;

/** The table from a variable's type and method to its model. */
final class Draws {
  private Draws() {}

  static ImputationModel modelOf(Target target, Regressor regressor) {
    Variable variable = target.variable();
    if (target.method() == Method.PMM) {
      return new MatchingDraw(variable, regressor);
    }
    return switch (variable.type()) {
      case CONTINUOUS ->
          variable.isCurve()
              ? new GaussianCurveDraw(target, regressor)
              : new NormalDraw(variable.bounds(), regressor);
      case BINARY, COUNT -> new PointwiseDraw(variable, regressor);
      case CATEGORICAL -> new CategoricalDraw(target.observed(), regressor);
    };
  }
}
