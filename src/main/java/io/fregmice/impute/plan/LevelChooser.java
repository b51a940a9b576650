package io.fregmice.impute.plan;

import static java.util.stream.Collectors.joining;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.latent.effects.RandomLevel;
import io.fregmice.message.Words;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.term.RandomBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Chooses the random effects of a variable's model, where a subject's part alone would not do. */
record LevelChooser(Cohort cohort, Formulas formulas) {

  /**
   * Returns those of a variable that differs between rows. The response has the formula's slopes.
   */
  List<RandomLevel> ofRows(boolean response, boolean slopeOnVisit) {
    Structure structure = cohort.structure();
    Grouping subjects = structure.ofSubjects();
    List<RandomBlock> stated = RandomBlock.of(formulas.analysis().formula(), cohort, Map.of());
    List<RandomLevel> levels = new ArrayList<>();
    for (Grouping units : structure.groupings()) {
      List<RandomBlock> own =
          new ArrayList<>(
              stated.stream()
                  .filter(block -> response && structure.level(block.level()).sameAs(units))
                  .toList());
      if (own.isEmpty()) {
        own.add(RandomBlock.intercept(units.name()));
      }
      if (slopeOnVisit && units.sameAs(subjects)) {
        own.set(0, own.get(0).withSlopeOnVisit());
      }
      own.forEach(block -> levels.add(new RandomLevel(units, block)));
    }
    // The bootstrap of a few subjects is too coarse to stand for a mixed model.
    boolean needed =
        !structure.otherLevels().isEmpty()
            || levels.stream().anyMatch(level -> level.block().hasSlopes())
            || (!stated.isEmpty() && (structure.visits().isEmpty() || subjects.isFew()));
    return needed ? List.copyOf(levels) : List.of();
  }

  /**
   * Returns those of a variable that is drawn once for each subject of a structure: the levels
   * around those.
   */
  static List<RandomLevel> ofSubjects(Structure structure) {
    int[] firsts = Arrays.stream(structure.bySubject()).mapToInt(own -> own[0]).toArray();
    return structure.otherLevels().stream()
        .filter(units -> units.contains(structure.ofSubjects()))
        .map(units -> new RandomLevel(units.select(firsts), RandomBlock.intercept(units.name())))
        .toList();
  }

  /** Returns them in words. */
  static String described(List<RandomLevel> levels) {
    return levels.stream()
        .map(level -> level.units().name())
        .distinct()
        .map(name -> described(name, levels))
        .collect(joining(" and ", "drawn with random effects for each ", ""));
  }

  /** A slope on the visit was learnt, and has a reason of its own. */
  private static String described(String name, List<RandomLevel> levels) {
    List<String> slopes =
        levels.stream()
            .filter(level -> level.units().name().equals(name))
            .flatMap(level -> level.block().columns().stream())
            .filter(column -> !column.parts().isEmpty())
            .map(DesignColumn::name)
            .toList();
    return name + (slopes.isEmpty() ? "" : " (with a slope on " + Words.list(slopes) + ")");
  }
}
