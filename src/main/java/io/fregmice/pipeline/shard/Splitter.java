package io.fregmice.pipeline.shard;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.Structure;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.ShardedAnalysis;
import io.fregmice.model.formula.Formula;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides how many shards a cohort has, and which rows stay together. That depends on the data and
 * the job alone, so no digit depends on the cluster.
 *
 * @param by the variables within whose groups the imputation is done
 */
public record Splitter(Outline outline, Formula formula, List<String> by, Events events) {
  /** The values that one task takes at most, and in a shard as a rule. */
  public static final long MOST_VALUES = 16_000_000;

  static final long USUAL_VALUES = 4_000_000;

  private static final String KEY = "impute.shards";

  /**
   * Subjects in a shard: the least that a job may ask for, that is chosen, and that is preferred.
   */
  private static final int FEWEST_ASKED = 50;

  private static final int FEWEST = 300;
  private static final int PREFERRED = 1_000;

  /** Units of a level above the subjects, where their own variables are drawn. */
  private static final int FEWEST_OUTER = 50;

  /** The units of each rare level in a shard: as many as are preferred, and as need a warning. */
  private static final int RARE_PREFERRED = 25;

  private static final int RARE_FEWEST = 10;

  /** Whether a job asks for shards, or has so many values that it gets them. Null asks for auto. */
  public static boolean isWanted(@Nullable Integer asked, long values) {
    return asked == null ? values > MOST_VALUES : asked > 1;
  }

  /** Records why a cohort that was to be sharded is not. */
  public static void keepWhole(@Nullable Integer asked, String reason, Events events) {
    record(asked, "The cohort was imputed as one shard, since " + reason + ".", events);
  }

  private static void record(@Nullable Integer asked, String message, Events events) {
    if (asked == null) {
      events.in("read").notice(EventCode.SHARDS_FEWER, message);
    } else {
      events
          .in("impute")
          .warn(EventCode.SHARDS_FEWER, message + " Remove " + KEY + " to silence this.");
    }
  }

  /** Returns each shard's rows; none if the cohort is to stay whole. */
  public int[][] split(@Nullable Integer asked, Seed seed) {
    Cohort cohort = outline.cohort();
    Structure structure = cohort.structure();
    if (!isWanted(asked, cohort.cells())) {
      return new int[0][];
    }
    if (!structure.blanks().lengths().isEmpty()) {
      keepWhole(asked, "curves that end early are fitted whole", events);
      return new int[0][];
    }
    if (structure.outermost().isEmpty() || !ShardedAnalysis.serves(formula)) {
      keepWhole(
          asked,
          structure.outermost().isEmpty()
              ? "its random terms are crossed"
              : "a mixed model needs its concurrent terms whole",
          events);
      return new int[0][];
    }
    Grouping units =
        together(asked != null ? asked : (int) Math.ceil((double) cohort.cells() / USUAL_VALUES));
    Strata strata = new Strata(outline, formula, by, units);
    int count = count(asked, units, strata);
    if (count < 2) {
      return new int[0][];
    }
    strata
        .scarcest()
        .filter(scarce -> scarce.units() < RARE_FEWEST * count)
        .ifPresent(
            scarce ->
                events
                    .in("impute")
                    .warn(
                        EventCode.SHARDS_THIN,
                        "Each of the "
                            + count
                            + " shards has under "
                            + RARE_FEWEST
                            + " subjects with "
                            + scarce.name()
                            + ", so what depends on them is imputed roughly and may be biased. Set "
                            + KEY
                            + " to "
                            + Math.max(1, scarce.units() / RARE_PREFERRED)
                            + " or fewer."));
    return strata.dealt(count, seed.child("shards"));
  }

  /**
   * Returns the units that no shard divides. Those of a level are divided only if they are few and
   * large, so that each shard has enough of each, and if nothing is drawn for a unit as a whole.
   */
  private Grouping together(int count) {
    Structure structure = outline.cohort().structure();
    Grouping subjects = structure.ofSubjects();
    return structure.groupings().stream()
        .sorted(Comparator.comparingInt(Grouping::units))
        .filter(level -> level.contains(subjects))
        .filter(
            level ->
                level.sameAs(subjects)
                    ? structure.visits().isPresent()
                        || subjects.units() >= FEWEST * count
                        || structure.size() < (long) RARE_PREFERRED * count * subjects.units()
                        || isDrawnWhole(level)
                    : level.units()
                            >= Math.min(FEWEST_OUTER * count, subjects.units() / level.units())
                        || isDrawnWhole(level))
        .findFirst()
        .orElseGet(() -> Structure.independent(structure.size()).ofSubjects());
  }

  /** Whether a level owns an incomplete variable, or has a large unit that never observed one. */
  private boolean isDrawnWhole(Grouping level) {
    int[][] members = level.members();
    return outline.incomplete().stream()
        .anyMatch(
            name ->
                level.variables().contains(name)
                    || Arrays.stream(members)
                        .anyMatch(
                            own ->
                                own.length >= RARE_PREFERRED
                                    && Arrays.stream(own)
                                        .allMatch(outline.missing(name).wholly()::get)));
  }

  private int count(@Nullable Integer asked, Grouping units, Strata strata) {
    Cohort cohort = outline.cohort();
    int subjects = Math.max(units.units(), cohort.structure().subjects());
    if (asked != null && subjects < (long) FEWEST_ASKED * asked) {
      throw new InputException(
          KEY,
          Words.count(subjects, "subject")
              + " in "
              + asked
              + " shards leave under "
              + FEWEST_ASKED
              + " in each",
          "Set it to " + Math.max(1, subjects / FEWEST_ASKED) + " or fewer, or remove it.");
    }
    long largest =
        Arrays.stream(units.members()).mapToLong(own -> own.length).max().orElse(0)
            * (cohort.cells() / cohort.size());
    if (largest > MOST_VALUES) {
      String problem =
          "one "
              + units.name()
              + " has "
              + Words.count(largest, "value")
              + ", which must stay together and are too many for a shard";
      if (asked != null) {
        throw new InputException(
            KEY, problem, "Bin the curves to a coarser grid, or set the key to 1.");
      }
      keepWhole(null, problem, events);
      return 1;
    }
    int needed = (int) Math.ceil((double) cohort.cells() / MOST_VALUES);
    int preferred =
        Math.min(
            (int) Math.ceil((double) cohort.cells() / USUAL_VALUES),
            Math.min(
                subjects / PREFERRED,
                strata.scarcest().map(scarce -> scarce.units() / RARE_PREFERRED).orElse(subjects)));
    int wanted = asked != null ? asked : Math.max(needed, preferred);
    boolean outer = units.units() < subjects;
    int most =
        Math.min(
            asked != null ? asked : subjects / FEWEST,
            !outer ? wanted : units.units() / (isDrawnWhole(units) ? FEWEST_OUTER : 1));
    if (most < wanted) {
      record(
          asked,
          "The cohort was imputed as "
              + Words.count(Math.max(most, 1), "shard")
              + ", since it has only "
              + (outer
                  ? Words.count(units.units(), "level")
                      + " of "
                      + units.name()
                      + ", whose rows must stay together"
                  : Words.count(subjects, "subject"))
              + ".",
          events);
    }
    return Math.min(wanted, most);
  }
}
