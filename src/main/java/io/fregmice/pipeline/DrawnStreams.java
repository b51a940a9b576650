package io.fregmice.pipeline;

import io.fregmice.impute.Imputation;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.chain.Shift;
import io.fregmice.impute.diagnostics.Congeniality;
import io.fregmice.impute.learn.Lessons;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Model;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Streams whose tasks impute, and then fit. */
final class DrawnStreams implements WholeStreams, Serializable {
  private static final long serialVersionUID = 1;

  private final Fitter fitter;
  private final Model analysis;
  private final Drawing drawing;
  private final Seed seed;

  /** What the first process to plan has learnt. It travels with the tasks. */
  @SuppressWarnings("serial") // The map is serializable.
  private Map<String, Lessons> lessons = Map.of();

  /** Built once in each process, on first use. */
  private transient @Nullable Imputer imputer;

  DrawnStreams(Fitter fitter, Drawing drawing, Seed seed) {
    this(fitter, fitter.layout.model(), drawing, seed);
  }

  DrawnStreams(Fitter fitter, Model analysis, Drawing drawing, Seed seed) {
    this.analysis = analysis;
    this.fitter = fitter;
    this.drawing = drawing;
    this.seed = seed;
  }

  private synchronized Imputer imputer() {
    if (imputer == null) {
      imputer = new Imputer(fitter.cohort, drawing.settings(), analysis, lessons);
      lessons = imputer.lessons();
    }
    return imputer;
  }

  @Override
  public Fitter fitter() {
    return fitter;
  }

  /** Returns what the plans have learnt. */
  Map<String, Lessons> lessons() {
    return imputer().lessons();
  }

  @Override
  public int count() {
    List<String> names = drawing.settings().variables(fitter.layout.model().formula());
    return fitter.cohort.casesWithNothingMissing(names).length < fitter.cohort.size()
        ? drawing.m()
        : 0;
  }

  @Override
  public List<PlannedModel> plan(Events events) {
    List<PlannedModel> plans = imputer().plans();
    imputer().warn(events);
    Formula formula = fitter.layout.model().formula();
    new Congeniality(
            plans.stream().map(PlannedModel::formula).distinct().toList(),
            plans.stream()
                .filter(plan -> plan.choices().compatible())
                .map(plan -> plan.layout().response().name())
                .collect(Collectors.toSet()),
            formula,
            drawing.settings().by(),
            drawing.settings().variables(formula))
        .warn(formula, Estimator.FREGMICE.log(events));
    return plans;
  }

  @Override
  public StreamWork work() {
    return new StreamWork(fitter, this);
  }

  @Override
  public StreamWork.Input input(int stream) {
    return new StreamWork.Input(stream, null);
  }

  Imputation draw(int stream, List<Shift> shifts, Events events) {
    return imputer()
        .impute(
            seed,
            stream,
            drawing.route(),
            Stream.concat(drawing.shifts().stream(), shifts.stream()).toList(),
            events);
  }
}
