package io.fregmice.app;

import io.fregmice.app.input.CohortData;
import io.fregmice.app.input.Endings;
import io.fregmice.app.input.Subset;
import io.fregmice.app.job.Config;
import io.fregmice.app.job.Job;
import io.fregmice.app.output.StoredRun;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Sampling;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.derived.Calls;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.infer.ContrastRequest;
import io.fregmice.infer.JointTest;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.RandomTerm;
import io.fregmice.model.term.Layout;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Pipeline;
import io.fregmice.pipeline.Preparation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A new analysis model for stored imputations, checked against how they were made. */
final class Reanalysis {
  private final StoredRun run;
  private final Job job;
  private final Cohort imputed;
  private final Cohort cohort;
  private final Calls calls;
  private final List<String> ids;

  /** Returns the stored job with the new formula, less the settings that no longer apply. */
  static Job job(StoredRun run, @Nullable String formula, List<String> assignments) {
    Config config = run.given().with("sensitivity", null, "").with("analysis.folds", null, "");
    if (Job.parse(config).impute().isAuto()) {
      config =
          config.with("impute.m-max", null, "").with("impute.m", Integer.toString(run.m()), "");
    }
    if (formula != null) {
      config = config.with("analysis.formula", formula, "--formula");
      if (!config.get("data").get("cluster").isPresent()
          && config.get("data").get("visit").isPresent()) {
        // They served the imputation alone, and need a subject, which the new formula may not name.
        config =
            config
                .with("data.visit", null, "--formula")
                .with("impute.absent-visits", null, "--formula");
      }
      Formula asked = Job.parse(config).analysis().formula();
      Predicate<String> used =
          name -> asked.sources(asked.predictors()).stream().anyMatch(name::equalsIgnoreCase);
      config =
          config.withList(
              "analysis.center",
              config.get("analysis").get("center").texts().stream()
                  .filter(name -> asked.predictors().stream().anyMatch(name::equalsIgnoreCase))
                  .toList());
      if (!config.get("analysis").get("predict").entries().keySet().stream().allMatch(used)) {
        config = config.with("analysis.predict", null, "--formula");
      }
      for (Map.Entry<String, ContrastRequest> contrast :
          Job.parse(config).analysis().contrasts().entrySet()) {
        if (!contrast.getValue().variables().stream().allMatch(used)) {
          config = config.with("analysis.contrasts.`" + contrast.getKey() + "`", null, "--formula");
        }
      }
      if (!asked.response().equalsIgnoreCase(run.formula().response())) {
        config = config.with("analysis.family", null, "--formula");
        config = config.with("analysis.windows", null, "--formula");
      }
      if (!run.formula().terms().stream().allMatch(asked::has)) {
        config = withoutStaleTests(config, asked);
      }
    }
    for (String assignment : assignments) {
      if (!assignment
          .strip()
          .matches(
              "(?s)((seed|numerics)\\s*=|analysis\\b|report\\b|variables\\..+\\.(t-)?(label|unit)\\s*=).*")) {
        throw new InputException(
            "--set " + Words.quote(assignment),
            "the data are read and imputed already",
            "With analyze, set only analysis and report keys, labels, numerics and seed.");
      }
      config = config.set(assignment);
    }
    return Job.parse(config);
  }

  /** Keeps the joint tests that name only terms of the new formula. */
  private static Config withoutStaleTests(Config stored, Formula formula) {
    Predicate<String> present =
        name ->
            formula.terms().stream()
                .anyMatch(term -> JointTest.sameTerm(formula.label(term), name));
    Config config = stored.with("analysis.tests", null, "--formula");
    for (Map.Entry<String, Config> test :
        stored.get("analysis").get("tests").entries().entrySet()) {
      if (test.getValue().texts().stream().allMatch(present)) {
        config = config.withList("analysis.tests.`" + test.getKey() + "`", test.getValue().texts());
      }
    }
    return config;
  }

  Reanalysis(StoredRun run, Job asked, Events events) {
    this.run = run;
    run.repeatWarnings(events);
    for (String name : run.censored()) {
      events
          .in("read")
          .about(name)
          .notice(
              EventCode.CENSORED,
              "Here Table 1 counts the values of "
                  + name
                  + " past a limit as missing, which shifts its mean. Use the stored run's.");
    }
    CohortData data = run.data();
    imputed = data.cohort();
    ids = data.ids();
    List<Column> columns =
        Stream.concat(imputed.columns().stream(), data.others().stream()).toList();
    IntFunction<String> place = row -> "the row of id " + Words.quote(data.ids().get(row));
    Sampling sampling = asked.data().sampling();
    Structure structure =
        sampling.structure(imputed.size(), design(sampling, data, columns), place, new Events());
    Cohort all =
        Subset.applied(
            asked.analysis().subset(),
            new Cohort(columns, withVisits(structure, asked, columns)),
            List.of(),
            data.unimputed());
    warnOfOtherDesign(asked, structure, events);
    job = asked.renamed(all::spelled);
    Formula formula = job.analysis().formula();
    List<String> sources = formula.sources(formula.variables());
    for (String name : sources) {
      if (!all.names().contains(name)
          && data.unimputed().stream().anyMatch(name::equalsIgnoreCase)) {
        throw new InputException(
            "--formula",
            name + " has gaps and was not imputed",
            "Impute again with it in the formula or in impute.auxiliary.");
      }
    }
    Cohort plain =
        new Endings(job, place, new Events())
            .apply(all)
            .keep(Stream.concat(imputed.names().stream(), sources.stream()).distinct().toList());
    calls = new Calls(formula.calls());
    Cohort kept =
        new Preparation(ImputeSettings.DEFAULT, formula, place)
            .withFunctions(
                plain.withColumns(
                    plain.columns().stream()
                        .map(column -> job.variable(column.name()).wrapped(column))
                        .toList()));
    Column response = kept.column(formula.response());
    boolean counts =
        job.analysis().asksForCounts()
            && response.variable().type() == VariableType.CONTINUOUS
            && response.incomplete().length == 0
            && Arrays.stream(response.rows())
                .flatMapToDouble(Arrays::stream)
                .allMatch(value -> value >= 0 && value == Math.rint(value))
            && response.range()[1] > 1;
    cohort =
        counts
            ? kept.with(
                new Column(
                    Variable.curve(response.name(), VariableType.COUNT, response.variable().grid()),
                    response.rows()))
            : kept;
    run.congeniality().warn(formula, Estimator.FREGMICE.log(events));
    for (String key : List.of("windows", "tests", "predict", "contrasts")) {
      Set<String> lost = new TreeSet<>(run.given().get("analysis").get(key).entries().keySet());
      lost.removeAll(asked.given().get("analysis").get(key).entries().keySet());
      if (!lost.isEmpty()) {
        events
            .in("read")
            .notice(
                EventCode.SETTING_DROPPED,
                "This analysis lacks "
                    + Words.list(lost)
                    + " of the stored job's analysis."
                    + key
                    + ". Use --set to state any that suit its formula.");
      }
    }
  }

  private static Structure withVisits(Structure structure, Job job, List<Column> columns) {
    return columns.stream()
        .filter(
            column ->
                column.name().equalsIgnoreCase(job.data().visit())
                    && column.incomplete().length == 0)
        .findFirst()
        .map(
            visit ->
                structure.withVisits(
                    Tabulate.values(visit.rows(), row -> visit.variable().number(row[0]))))
        .orElse(structure);
  }

  /**
   * Returns the columns that a job needs of the stored design. A new grouping may be any complete
   * variable.
   */
  private static Map<String, List<String>> design(
      Sampling sampling, CohortData data, List<Column> columns) {
    Map<String, List<String>> design = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    columns.stream()
        .filter(
            column ->
                column.width() == 1
                    && column.incomplete().length == 0
                    && sampling.labelled().keySet().stream()
                        .anyMatch(column.name()::equalsIgnoreCase))
        .forEach(
            column ->
                design.put(
                    column.name(),
                    Arrays.stream(column.rows())
                        .map(row -> column.variable().label(row[0]))
                        .toList()));
    design.putAll(data.design());
    Optional.ofNullable(data.cluster())
        .ifPresent(cluster -> design.put(cluster.name(), cluster.labels()));
    for (String name : sampling.labelled().keySet()) {
      if (!design.containsKey(name)) {
        throw new InputException(
            "--formula",
            "the stored results have no complete column " + Words.quote(name) + " to group by",
            "Run the job again with this formula.");
      }
    }
    return design;
  }

  /**
   * Imputations that were drawn without a level, a slope or a subset make its rows look like the
   * rest.
   */
  private void warnOfOtherDesign(Job asked, Structure structure, Events events) {
    Job first = Job.parse(run.given());
    List<RandomTerm> known = first.analysis().formula().random();
    List<String> dropped =
        known.stream()
            .map(RandomTerm::level)
            .distinct()
            .filter(
                level ->
                    asked.analysis().formula().random().stream()
                        .noneMatch(term -> term.level().equalsIgnoreCase(level)))
            .toList();
    if (!dropped.isEmpty() && !structure.clustered()) {
      Estimator.FREGMICE
          .log(events)
          .warn(
              EventCode.REPEATED_SUBJECTS,
              "This formula takes the rows as independent, where the stored job grouped them by "
                  + Words.list(dropped)
                  + ". Its intervals may be far too narrow. Keep the random terms.");
    }
    List<String> lacking = new ArrayList<>();
    for (RandomTerm term : asked.analysis().formula().random()) {
      List<RandomTerm> same =
          known.stream().filter(other -> other.level().equalsIgnoreCase(term.level())).toList();
      boolean level =
          !same.isEmpty()
              || first.data().sampling().clusters().stream()
                  .map(structure::level)
                  .anyMatch(structure.level(term.level())::sameAs);
      if (!level
          || !same.stream()
              .flatMap(other -> other.slopes().stream())
              .toList()
              .containsAll(term.slopes())) {
        lacking.add("the random " + (level ? "slopes" : "effects") + " of " + term.level());
      }
    }
    Optional.ofNullable(asked.analysis().subset())
        .map(Definition::text)
        .filter(
            text ->
                first.analysis().subset() == null || !first.analysis().subset().text().equals(text))
        .ifPresent(text -> lacking.add("the subset " + Words.printable(text)));
    if (!lacking.isEmpty() && imputed.completeCases(imputed.names()).length < imputed.size()) {
      Estimator.FREGMICE
          .log(events)
          .warn(
              EventCode.FORMULA_CHANGED,
              "The imputations were not made for "
                  + Words.list(lacking)
                  + ", so estimates may be biased, and intervals too narrow. Run the job again with"
                  + " this analysis to be sure.");
    }
  }

  /** Imputed curves that were drawn about smooth effects pull a sharp one toward those. */
  void warnOfBlurredEffects(Pipeline pipeline, Events events) {
    Layout layout = pipeline.layout();
    String response = layout.response().name();
    if (Double.isFinite(layout.model().adaptation().forImputation().otherwise())
        && !run.allowsForSharpEffects()
        && pipeline.outline().missing(response).values() > 0) {
      Estimator.FREGMICE
          .log(events)
          .about(response)
          .warn(
              EventCode.TOO_SHARP,
              "This analysis finds sharp effects on "
                  + response
                  + ", but its stored imputations were drawn about smooth ones, which flattens the"
                  + " peaks. Run the job again with this formula.");
    }
  }

  Job job() {
    return job;
  }

  List<String> ids() {
    return ids;
  }

  Cohort cohort() {
    return cohort;
  }

  Imputation imputation(int stream) {
    return StoredShards.withCalls(run.imputation(stream, imputed), cohort, calls);
  }
}
