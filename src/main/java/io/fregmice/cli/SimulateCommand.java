package io.fregmice.cli;

import io.fregmice.results.StudyResults;
import io.fregmice.run.Destination;
import io.fregmice.run.StudyCommand;
import io.fregmice.spark.SparkScheduler;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "simulate", description = "Run a simulation study.")
final class SimulateCommand extends WritingCommand<StudyResults> {
  @Mixin StudyOptions options = new StudyOptions();

  @Override
  Destination.Outcome<StudyResults> produce(
      SparkScheduler spark, Destination destination, Terminal terminal) {
    return new StudyCommand(spark, destination, terminal)
        .run(options.parse(), options.replicate == null ? 0 : options.replicate);
  }

  @Override
  void summarise(StudyResults results, Terminal terminal) {
    Summaries.study(results, terminal);
  }
}
