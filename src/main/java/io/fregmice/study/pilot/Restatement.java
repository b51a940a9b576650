package io.fregmice.study.pilot;

import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.derived.Derived;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.impute.plan.ModelChoice;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Model;
import io.fregmice.predict.Training;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A pilot's job, with a response that can be simulated. The response becomes a variable of its own,
 * on the model's scale. What it was computed from is left out, with all that is computed from that.
 *
 * @param kept the other variables
 * @param response its one variable, or a survival time's exit and status
 */
public record Restatement(
    Model model, ImputeSettings settings, List<String> kept, List<Variable> response) {
  static final String ENTRY = "Surv.entry";
  private static final String EXIT = "Surv.time";
  private static final String STATUS = "Surv.event";

  public static Restatement of(
      Training training, Model stated, ImputeSettings settings, int iterations) {
    Formula formula = stated.formula();
    Derived derived = settings.derived();
    List<String> predictors = derived.withParts(formula.sources(formula.predictors()));
    Set<String> gone =
        new HashSet<>(derived.withParts(formula.sources(List.of(formula.response()))));
    gone.removeAll(predictors);
    List.copyOf(gone).forEach(name -> gone.addAll(derived.from(name)));
    gone.removeAll(predictors);
    List<String> kept =
        settings.variables(formula).stream()
            .filter(
                name -> !gone.contains(name) && training.sample().whole().names().contains(name))
            .toList();
    Map<String, ModelChoice> models = new HashMap<>(settings.models());
    models
        .entrySet()
        .removeIf(
            entry -> {
              Formula own = entry.getValue().formula();
              boolean same =
                  entry.getKey().equals(formula.response())
                      && training.layout().response().type() == VariableType.CONTINUOUS;
              return (!same && !kept.contains(entry.getKey()))
                  || (own != null
                      && !own.sources(own.predictors()).stream()
                          .allMatch(
                              name -> kept.contains(name) || name.equals(formula.response())));
            });
    Map<String, Call> calls = new HashMap<>(formula.calls());
    Call old = calls.remove(formula.response());
    Variable variable = training.layout().response();
    String name = variable.name();
    List<Variable> response =
        List.of(
            training.layout().responseModel().isLeastSquares()
                ? Variable.curve(name, VariableType.CONTINUOUS, variable.grid())
                : new Variable(
                    name, variable.type(), variable.grid(), variable.levels(), variable.bounds()));
    if (old != null && old.status() != null) {
      Formula survival =
          Formula.parse(
              "Surv(" + (old.entry() == null ? "" : ENTRY + ", ") + EXIT + ", " + STATUS + ") ~ 1");
      name = survival.response();
      calls.putAll(survival.calls());
      response =
          List.of(
              Variable.scalar(EXIT, VariableType.CONTINUOUS),
              Variable.scalar(STATUS, VariableType.BINARY));
    }
    return new Restatement(
        stated.with(
            new Formula(name, formula.intercept(), formula.terms(), calls, formula.random())),
        new ImputeSettings(
            iterations,
            kept.stream().filter(each -> !predictors.contains(each)).toList(),
            settings.by().stream().filter(kept::contains).toList(),
            settings.pve(),
            models,
            settings.compatible(),
            settings.margins(),
            false,
            derived.among(kept),
            settings.levels(),
            settings.learn().withoutAdvice()),
        kept,
        response);
  }
}
