package io.fregmice.cli;

import io.fregmice.app.StoredPilots;
import io.fregmice.app.job.Config;
import io.fregmice.app.job.Study;
import io.fregmice.message.InputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that make a study. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class StudyOptions {
  @Parameters(paramLabel = "STUDY", description = "A study file (YAML).")
  String study;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "FACTOR=LEVEL",
      description = "Only the settings with these levels. Their random numbers stay the same.")
  List<String> only = new ArrayList<>();

  @Option(names = "--replicate", paramLabel = "N", description = "Only this replicate.")
  @Nullable Integer replicate;

  @Mixin Overrides overrides = new Overrides();

  final StoredPilots pilots = new StoredPilots(path -> Overrides.locate(study).sibling(path));

  Study parse() {
    if (replicate != null && replicate < 1) {
      throw new InputException("--replicate " + replicate + ": replicates are numbered from 1.");
    }
    return Study.parse(overrides.apply(Config.read(Overrides.locate(study))), only, pilots);
  }
}
