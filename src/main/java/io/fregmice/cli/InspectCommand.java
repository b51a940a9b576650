package io.fregmice.cli;

import io.fregmice.app.CohortJob;
import io.fregmice.app.CohortLoader;
import io.fregmice.app.input.CohortReader;
import io.fregmice.app.input.Intake;
import io.fregmice.app.input.Sources;
import io.fregmice.app.job.Config;
import io.fregmice.app.job.DataChoice;
import io.fregmice.app.job.Job;
import io.fregmice.app.job.VariableChoice;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.spark.Workers;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.MissingPattern;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.Variable;
import io.fregmice.files.folder.FolderShelf;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.pipeline.Pipeline;
import io.fregmice.pipeline.scheduler.Threads;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "inspect",
    description = "Show how the data are read, and with a job, the models that would be fitted.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class InspectCommand implements Callable<Integer> {
  private static final int PATTERNS = 12;

  @ParentCommand Main main;
  @Mixin JobOptions options = new JobOptions();

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "The Spark master, which only a large long file on a cluster needs.")
  @Nullable String master;

  @Option(names = "--strict", description = "Exit with status 3 if there are warnings.")
  boolean strict;

  @Option(names = "--quiet", description = "Print only warnings and errors.")
  boolean quiet;

  @Override
  public Integer call() {
    main.terminal.beQuiet(quiet);
    Events events = new Events();
    try (Workers workers = main.schedulers.apply(master)) {
      Sources sources =
          options.sources(
              (rows, file) -> file.isLocal() ? Optional.empty() : workers.gathering(rows, file));
      Config config = options.config();
      if (config.get("analysis").isPresent() || config.get("designs").isPresent()) {
        job(Job.parse(config), sources, events);
      } else {
        Map<String, VariableChoice> declared = Job.variables(config);
        CohortReader.Survey survey =
            CohortReader.open(DataChoice.parse(config.get("data")), sources, events)
                .survey(name -> declared.getOrDefault(name, VariableChoice.NONE));
        if (!survey.faults().isEmpty()) {
          throw refused(survey, new InputException(survey.faults().get(0)), events);
        }
        file(survey, "subject", events);
      }
    }
    main.terminal.events(events);
    return strict && !events.warnings().isEmpty() ? Main.WARNED : 0;
  }

  private void file(CohortReader.Survey survey, String unit, Events events) {
    main.terminal.print(
        Words.count(survey.subjects(), unit)
            + ", known by "
            + (survey.id().isEmpty()
                ? "row number"
                : (survey.id().size() == 1 ? "the column " : "the columns ")
                    + Words.list(survey.id())));
    if (!survey.columns().isEmpty()) {
      describe(Outline.of(Cohort.of(survey.columns())));
    }
    survey.faults().forEach(fault -> events.in("read").warn(EventCode.REFUSED, fault));
    survey
        .refused()
        .forEach(
            (name, reason) ->
                events
                    .in("read")
                    .about(name)
                    .warn(
                        EventCode.UNUSABLE,
                        "A job could not use " + name + " as it is. " + reason));
  }

  /** Shows a file as far as it can be read, with its other faults, and returns the first. */
  private InputException refused(CohortReader.Survey survey, InputException first, Events events) {
    file(survey.without(first.getMessage()), "row", events);
    main.terminal.events(events);
    return first;
  }

  private void job(Job asked, Sources sources, Events events) {
    Intake intake = Intake.open(asked, sources, events);
    CohortLoader loader;
    try {
      loader = new CohortLoader(intake, CohortJob::running, events);
    } catch (InputException e) {
      throw intake.isSmall()
          ? refused(intake.reader(events).survey(asked::variable), e, events)
          : e;
    }
    Pipeline pipeline =
        (loader.wantsShards()
                ? FolderShelf.temporarily(
                    FolderShelf.localScratch(), shelf -> loader.load(Threads.onAllCores(), shelf))
                : loader.load())
            .job()
            .pipeline();
    Cohort cohort = pipeline.outline().cohort();
    Terminal terminal = main.terminal;
    terminal.print(cohort.structure().sizeInWords());
    CohortResults.design(cohort).forEach(terminal::print);
    describe(pipeline.outline());
    ModelSummary.print(
        asked, pipeline.plans(events), pipeline.layout(), pipeline.cohort().structure(), terminal);
  }

  private void describe(Outline outline) {
    Cohort cohort = outline.cohort();
    Terminal terminal = main.terminal;
    terminal.print("");
    terminal.table(
        Stream.concat(
                Stream.of(List.of("variable", "type", "missing", "values")),
                cohort.columns().stream()
                    .map(column -> describe(column, outline.missing(column.name()))))
            .toList());
    List<String> incomplete = outline.incomplete();
    if (incomplete.isEmpty()) {
      return;
    }
    List<MissingPattern> patterns = MissingPattern.of(outline, incomplete);
    terminal.print("");
    terminal.table(
        Stream.concat(
                Stream.of(List.of(cohort.structure().rowNoun() + "s", "pattern of gaps")),
                patterns.stream()
                    .limit(PATTERNS)
                    .map(
                        pattern -> {
                          List<String> gaps =
                              IntStream.range(0, incomplete.size())
                                  .filter(
                                      v -> pattern.states().charAt(v) != MissingPattern.OBSERVED)
                                  .mapToObj(
                                      v ->
                                          (pattern.states().charAt(v) == MissingPattern.PARTLY
                                                  ? "part of "
                                                  : "")
                                              + incomplete.get(v))
                                  .toList();
                          return List.of(
                              Long.toString(pattern.subjects()),
                              gaps.isEmpty() ? "none" : Words.list(gaps));
                        }))
            .toList());
    if (patterns.size() > PATTERNS) {
      terminal.print("  and " + Words.count(patterns.size() - PATTERNS, "rarer pattern"));
    }
  }

  private static List<String> describe(Column column, Missing missing) {
    Variable variable = column.variable();
    int size = column.rows().length;
    int wholly = missing.wholly().cardinality();
    int partly = missing.rows() - wholly;
    Grid grid = variable.grid();
    DoubleSummaryStatistics values =
        Arrays.stream(column.rows())
            .flatMapToDouble(Arrays::stream)
            .filter(value -> !Double.isNaN(value))
            .summaryStatistics();
    String summary =
        values.getCount() == 0
            ? "none"
            : variable.isGrouping()
                ? Words.list(
                    Arrays.stream(column.distinct())
                        .mapToObj(
                            level ->
                                variable.label(level)
                                    + " ("
                                    + Arrays.stream(column.rows())
                                        .filter(row -> row[0] == level)
                                        .count()
                                    + ")")
                        .toList())
                : "mean "
                    + Words.rounded(values.getAverage())
                    + ", SD "
                    + Words.rounded(column.moments().typicalSd())
                    + ", "
                    + Words.rounded(values.getMin())
                    + " to "
                    + Words.rounded(values.getMax());
    return List.of(
        variable.name(),
        Words.key(variable.type()) + (variable.isCurve() ? " curve" : ""),
        wholly
            + (wholly == 0 ? "" : " (" + Math.round(100.0 * wholly / size) + "%)")
            + (partly == 0 ? "" : " + " + partly + " in part"),
        (variable.isCurve()
                ? grid.size()
                    + " points, t = "
                    + Words.exact(grid.at(0))
                    + " to "
                    + Words.exact(grid.at(grid.size() - 1))
                    + "; "
                : "")
            + summary);
  }
}
