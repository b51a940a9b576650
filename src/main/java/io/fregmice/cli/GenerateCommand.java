package io.fregmice.cli;

import io.fregmice.app.job.Study;
import io.fregmice.app.output.Export;
import io.fregmice.files.Location;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.study.Population;
import io.fregmice.study.Setting;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "generate", description = "Write one simulated cohort of a study.")
final class GenerateCommand extends FileCommand {
  @Mixin StudyOptions options = new StudyOptions();

  @Option(names = "--complete", description = "As it was before any value went missing.")
  boolean complete;

  @Override
  String write(Location file) {
    Study study = options.parse();
    if (study.settings().size() > 1) {
      throw new InputException(
          options.study + " has " + study.settings().size() + " settings",
          "Pick one, such as --only " + study.settings().get(0).label() + ".");
    }
    Setting setting = study.settings().get(0);
    Population.Data data =
        setting
            .population()
            .generate(
                setting.seed(study.seed(), options.replicate == null ? 1 : options.replicate));
    Export.simulated(complete ? data.complete() : data.observed(), data.design(), file);
    return Words.count(data.complete().structure().subjects(), "simulated subject");
  }
}
