package io.fregmice.app;

import io.fregmice.app.job.PilotChoice;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.StoredRun;
import io.fregmice.files.Location;
import io.fregmice.pipeline.Estimator;
import io.fregmice.study.Setting;
import io.fregmice.study.pilot.PilotPopulation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Opens the finished runs that a study names, each once. */
public final class StoredPilots implements PilotChoice.Source {
  private final Function<String, Location> resolve;
  private final Map<List<String>, CohortResults> fits = new HashMap<>();
  private final Map<List<String>, PilotStudy> studies = new HashMap<>();
  private final Set<String> keys = new TreeSet<>();

  public StoredPilots(Function<String, Location> resolve) {
    this.resolve = resolve;
  }

  @Override
  public Setting setting(PilotChoice choice, Map<String, String> levels, List<Estimator> methods) {
    String model = choice.formula() + " " + choice.analysis();
    CohortResults fit =
        fits.computeIfAbsent(
            List.of(choice.folder(), model),
            unused -> {
              StoredRun run = new StoredRun(resolve.apply(choice.folder()));
              if (!run.censored().isEmpty()) {
                throw PilotPopulation.notSimulated();
              }
              keys.add(run.manifest().request().key() + " of size " + run.m());
              return StoredFit.of(run, choice.formula(), choice.analysis());
            });
    return studies
        .computeIfAbsent(
            List.of(choice.folder(), model, choice.term()),
            unused -> new PilotStudy(fit, choice.term()))
        .setting(choice, levels, methods);
  }

  /**
   * Returns what identifies the runs that were opened, so that a study is made again when they
   * change.
   */
  public List<String> keys() {
    return List.copyOf(keys);
  }
}
