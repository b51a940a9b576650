package io.fregmice.cli;

import io.fregmice.app.Destination;
import io.fregmice.app.StudyCommand;
import io.fregmice.app.job.Study;
import io.fregmice.app.output.StudyResults;
import io.fregmice.app.spark.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "simulate", description = "Run a simulation study.")
final class SimulateCommand extends WritingCommand<StudyResults> {
  @Mixin StudyOptions options = new StudyOptions();

  @Override
  Destination.Outcome<StudyResults> produce(
      Workers workers, Destination destination, Terminal terminal) {
    Study study = options.parse();
    return new StudyCommand(workers, destination, terminal)
        .run(study, options.pilots.keys(), options.replicate == null ? 0 : options.replicate);
  }

  @Override
  void summarise(StudyResults results, Terminal terminal) {
    Summaries.study(results, terminal);
  }
}
