package io.fregmice.app;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.job.AnalysisChoice;
import io.fregmice.app.job.Config;
import io.fregmice.app.job.Job;
import io.fregmice.app.job.PilotChoice;
import io.fregmice.app.job.Study;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.StudyResults;
import io.fregmice.infer.ContrastRequest;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.JointTest;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Fitted;
import io.fregmice.predict.Training;
import io.fregmice.study.Hypothesis;
import io.fregmice.study.Performance;
import io.fregmice.study.Setting;
import io.fregmice.study.Simulator;
import io.fregmice.study.pilot.PilotPopulation;
import io.fregmice.study.pilot.Restatement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the settings of a study from one finished fit, for the power of one of its tests. */
public final class PilotStudy {
  /**
   * Past these, more imputations and iterations change a power by less than its Monte Carlo error.
   */
  private static final int IMPUTATIONS = 10;

  private static final int ITERATIONS = 10;

  private final CohortResults results;
  private final Tested tested;
  private @Nullable PilotPopulation pilot;

  private record Tested(
      String name, List<String> terms, @Nullable ContrastRequest contrast, double pValue) {}

  /** Takes the name of a term, a joint test or a contrast. */
  public PilotStudy(CohortResults results, String name) {
    this.results = results;
    Fitted fitted = results.methods().get(0);
    Layout layout = results.layout();
    Formula formula = layout.model().formula();
    List<Tested> all = new ArrayList<>();
    fitted.terms().stream()
        .filter(term -> !layout.isConstant(term.term().name()))
        .forEach(
            term ->
                all.add(
                    new Tested(
                        term.term().name(),
                        List.of(term.term().name()),
                        null,
                        term.test().pValue())));
    fitted
        .jointTests()
        .forEach(
            joint -> all.add(new Tested(joint.name(), joint.terms(), null, joint.test().pValue())));
    for (ContrastResult contrast : fitted.contrasts()) {
      all.add(
          new Tested(
              contrast.name(),
              layout.blocks().stream()
                  .filter(
                      block ->
                          results
                              .job()
                              .impute()
                              .settings()
                              .derived()
                              .withParts(formula.sources(block.term().variables()))
                              .contains(contrast.variable()))
                  .map(TermBlock::name)
                  .toList(),
              results.job().analysis().contrasts().get(contrast.name()),
              contrast.test().pValue()));
    }
    // A factor of two levels has one term, which its own name may stand for.
    for (int j = 0; j < layout.blocks().size(); j++) {
      TermBlock block = layout.blocks().get(j);
      if (!block.isConstant()) {
        all.add(
            new Tested(
                formula.label(block.term()),
                List.of(block.name()),
                null,
                fitted.terms().get(j).test().pValue()));
      }
    }
    List<String> names = all.stream().map(Tested::name).distinct().toList();
    tested =
        all.stream()
            .filter(
                each ->
                    names.contains(name)
                        ? each.name.equals(name)
                        : JointTest.sameTerm(each.name, name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "the model has no term, joint test or contrast " + Words.quote(name),
                        Words.suggest(name, names)));
  }

  public Setting setting(PilotChoice choice, Map<String, String> levels, List<Estimator> methods) {
    Job job = results.job();
    AnalysisChoice analysis = job.analysis();
    Training training = requireNonNull(results.training());
    int iterations =
        Objects.requireNonNullElse(
            choice.iterations(), Math.min(ITERATIONS, job.impute().settings().iterations()));
    Restatement restated =
        Restatement.of(
            training,
            analysis.model(results.sample()::variable),
            job.impute().settings(),
            iterations);
    if (pilot == null) {
      pilot = new PilotPopulation(training, restated, tested.terms);
    }
    return new Setting(
        levels,
        pilot.of(choice.size(), choice.effect()),
        Objects.requireNonNullElse(
            choice.m(), Math.max(2, Math.min(IMPUTATIONS, job.impute().m()))),
        restated.settings(),
        restated.model(),
        analysis.adapt().withoutAdvice(),
        analysis.covariance(),
        analysis.quantile(),
        analysis.level(),
        methods,
        false,
        restated.model().formula().response(),
        List.of(),
        new Hypothesis(
            tested.name,
            tested.terms,
            tested.contrast,
            choice.size(),
            pilot.unit(),
            choice.effect(),
            tested.pValue));
  }

  /** Runs one size and effect in this thread. */
  public StudyResults simulate(int size, double effect, int replicates) {
    Config config =
        design("(in memory)", tested.name, List.of(size), List.of(effect), replicates)
            .withList("methods", List.of(Estimator.FREGMICE.key()));
    Study study = Study.parse(config, List.of(), this::setting);
    Setting setting = study.settings().get(0);
    Performance performance = new Performance(setting, setting.truths(study.seed()));
    Simulator simulator = new Simulator(setting, study.seed());
    IntStream.rangeClosed(1, replicates)
        .forEach(number -> performance.add(simulator.run(number, performance.events())));
    return new StudyResults(study, List.of(performance));
  }

  /** Returns the study file that asks for these sizes and effects. */
  public static Config design(
      String folder, String term, List<Integer> sizes, List<Double> effects, int replicates) {
    return Config.empty("the command line")
        .with("title", "Power for " + term, "--term")
        .with("cohort", folder, "PILOT_DIR")
        .with("term", term, "--term")
        .with("replicates", Integer.toString(replicates), "--replicates")
        .withList("methods", List.of(Estimator.CCA.key(), Estimator.FREGMICE.key()))
        .withList("factors.effect", effects.stream().distinct().map(Words::exact).toList())
        .withList("factors.n", sizes.stream().distinct().sorted().map(Object::toString).toList());
  }
}
