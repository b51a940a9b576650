package io.fregmice.cli;

import io.fregmice.job.Job;
import io.fregmice.results.CohortResults;
import io.fregmice.run.CohortCommands;
import io.fregmice.run.Destination;
import io.fregmice.spark.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "impute", description = "Impute only, for analyze or export.")
final class ImputeCommand extends WritingCommand<CohortResults> {
  @Mixin JobOptions options = new JobOptions();

  @Override
  Destination.Outcome<CohortResults> produce(
      Workers workers, Destination destination, Terminal terminal) {
    Job job = options.parse();
    return new CohortCommands(workers, destination, terminal)
        .impute(job, CohortCommands.Input.of(job.data(), options.sources(workers)));
  }

  @Override
  void summarise(CohortResults results, Terminal terminal) {
    Summaries.cohort(results, terminal);
  }
}
