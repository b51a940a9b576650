package io.fregmice.cli;

import io.fregmice.app.Destination;
import io.fregmice.app.PilotStudy;
import io.fregmice.app.StoredPilots;
import io.fregmice.app.StudyCommand;
import io.fregmice.app.job.Config;
import io.fregmice.app.job.Study;
import io.fregmice.app.output.StudyResults;
import io.fregmice.app.spark.Workers;
import io.fregmice.files.Location;
import io.fregmice.message.InputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "power",
    description = "Find the sample size for a term, by simulating from a pilot.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class PowerCommand extends WritingCommand<StudyResults> {
  @Parameters(paramLabel = "PILOT_DIR", description = "The results of run or impute.")
  String source;

  @Option(
      names = "--term",
      required = true,
      paramLabel = "NAME",
      description = "A term, a joint test or a contrast.")
  String term;

  @Option(
      names = "--n",
      required = true,
      split = ",",
      paramLabel = "N",
      description = "The numbers of subjects, or of whatever units hold them.")
  List<Integer> sizes;

  @Option(
      names = "--effect",
      split = ",",
      paramLabel = "MULTIPLE",
      description = "Multiples of the pilot's estimate. Default: 1.")
  List<Double> effects = new ArrayList<>(List.of(1.0));

  @Option(
      names = "--replicates",
      paramLabel = "N",
      description = "For each size and effect. Default: 500.")
  int replicates = 500;

  @Option(
      names = "--formula",
      paramLabel = "FORMULA",
      description = "The analysis model. Default: that of the stored job.")
  @Nullable String formula;

  @Mixin Overrides overrides = new Overrides();

  @Override
  Destination.Outcome<StudyResults> produce(
      Workers workers, Destination destination, Terminal terminal) {
    if (Location.of(source).isSameAs(destination.folder())) {
      throw new InputException("--out " + out + " holds the pilot itself", "Name another folder.");
    }
    Config config = PilotStudy.design(source, term, sizes, effects, replicates);
    StoredPilots pilots = new StoredPilots(Location::of);
    Study study =
        Study.parse(
            overrides.apply(
                formula == null ? config : config.with("analysis.formula", formula, "--formula")),
            List.of(),
            pilots);
    return new StudyCommand(workers, destination, terminal).run(study, pilots.keys(), 0);
  }

  @Override
  void summarise(StudyResults results, Terminal terminal) {
    Summaries.study(results, terminal);
  }
}
