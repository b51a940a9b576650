package io.fregmice.cli;

import io.fregmice.job.Job;
import io.fregmice.results.CohortResults;
import io.fregmice.run.CohortCommands;
import io.fregmice.run.Destination;
import io.fregmice.spark.SparkScheduler;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "impute", description = "Impute only, for analyze or export.")
final class ImputeCommand extends WritingCommand<CohortResults> {
  @Mixin JobOptions options = new JobOptions();

  @Override
  Destination.Outcome<CohortResults> produce(
      SparkScheduler spark, Destination destination, Terminal terminal) {
    Job job = options.parse();
    return new CohortCommands(spark, destination, terminal)
        .impute(job, CohortCommands.Input.of(job.data(), options.sources(spark)));
  }

  @Override
  void summarise(CohortResults results, Terminal terminal) {
    Summaries.cohort(results, terminal);
  }
}
