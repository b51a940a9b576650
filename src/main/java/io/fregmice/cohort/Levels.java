package io.fregmice.cohort;

import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/**
 * Decides, once and on the whole cohort, what belongs to a subject and what to a visit.
 *
 * @param declared whose each variable is, where the user says so
 * @param responses the variables that are never the subject's
 * @param withParts gives a variable, and all that it is computed from
 */
public record Levels(
    Map<String, Level> declared, List<String> responses, Function<String, List<String>> withParts) {
  /**
   * A variable is nearly constant if it varies in at most this share of the subjects with two
   * values.
   */
  private static final double NEARLY = 0.05;

  /**
   * Returns the cohort with the decision in its structure, and each subject's own values in all of
   * that subject's rows.
   *
   * @param subjectOf gives a row's subject, as messages name it
   */
  public Cohort assign(Cohort cohort, IntFunction<String> subjectOf, Events all) {
    Structure structure = cohort.structure();
    List<Column> copied = new ArrayList<>();
    for (Column column : structure.repeats() ? cohort.columns() : List.<Column>of()) {
      String name = column.name();
      Events events = all.about(name);
      String key = "variables." + name + ".per";
      List<int[]> repeated =
          Arrays.stream(structure.bySubject())
              .filter(
                  own -> Arrays.stream(own).filter(row -> !column.isWhollyMissing(row)).count() > 1)
              .toList();
      List<String> varying =
          repeated.stream()
              .filter(own -> !column.agreesIn(own))
              .map(own -> Words.quote(subjectOf.apply(own[0])))
              .toList();
      if (!isPerSubject(name, cohort)) {
        if (!declared.containsKey(name)
            && !responses.contains(name)
            && !varying.isEmpty()
            && varying.size() <= NEARLY * repeated.size()) {
          events.warn(
              EventCode.NEARLY_CONSTANT,
              name
                  + " is constant within every subject but "
                  + Words.list(varying)
                  + ", so it was taken to belong to the visit. Correct those rows, or set "
                  + key
                  + " to visit.");
        }
        continue;
      }
      if (!varying.isEmpty()) {
        throw new InputException(
            key,
            name + " varies within " + Words.list(varying),
            "Correct those rows, or remove the key.");
      }
      Column shared = column.sharedIn(structure.bySubject());
      int filled = shared.observed().length - column.observed().length;
      if (repeated.isEmpty()
          && !declared.containsKey(name)
          && column.observed().length < cohort.size()) {
        events.warn(
            EventCode.SUBJECT_LEVEL_GUESSED,
            "No subject has two values of "
                + name
                + ", so it was taken to belong to the subject, and holds for all of that subject's"
                + " rows. Set "
                + key
                + " to subject if that is right, or to visit if not.");
      } else if (filled > 0) {
        events.notice(
            EventCode.SUBJECT_LEVEL,
            name
                + " belongs to the subject, so it was copied to "
                + Words.count(filled, "more row")
                + ". Set "
                + key
                + " to visit if it can change.");
      }
      copied.add(shared);
    }
    Cohort assigned =
        new Cohort(
            cohort.columns(),
            structure.withPerSubject(
                copied.stream().map(Column::name).collect(Collectors.toSet())));
    for (Column column : copied) {
      assigned = assigned.with(column);
    }
    return assignOthers(assigned, all);
  }

  /**
   * A variable belongs to another level if it is constant in its units, and over a third of those
   * show that.
   */
  private Cohort assignOthers(Cohort cohort, Events events) {
    Structure structure = cohort.structure();
    Grouping subjects = structure.ofSubjects();
    List<Grouping> levels = new ArrayList<>();
    Cohort assigned = cohort;
    for (Grouping level : structure.levels()) {
      int[][] units = level.members();
      Set<String> own = new HashSet<>();
      for (Column column :
          level.sameAs(subjects) || level.units() == cohort.size()
              ? List.<Column>of()
              : assigned.columns()) {
        String name = column.name();
        IntUnaryOperator source =
            level.contains(subjects) ? row -> subjects.unitOf()[row] : row -> row;
        long shown =
            Arrays.stream(units)
                .filter(
                    rows ->
                        Arrays.stream(rows)
                                .filter(row -> !column.isWhollyMissing(row))
                                .map(source)
                                .distinct()
                                .count()
                            > 1)
                .count();
        // A subject's variable cannot also belong to a level that divides subjects.
        if (!declared.containsKey(name)
            && (level.contains(subjects)
                || subjects.contains(level)
                || !structure.isPerSubject(name))
            && 3 * shown > units.length
            && withParts.apply(name).stream()
                .filter(cohort.names()::contains)
                .allMatch(
                    part -> !responses.contains(part) && cohort.column(part).isConstantIn(units))) {
          own.add(name);
          Column shared = column.sharedIn(units);
          int filled = shared.observed().length - column.observed().length;
          if (filled > 0) {
            events
                .about(name)
                .notice(
                    EventCode.SUBJECT_LEVEL,
                    name
                        + " belongs to the "
                        + level.name()
                        + ", so it was copied to "
                        + Words.count(filled, "more row")
                        + ". Set variables."
                        + name
                        + ".per if it can differ within one.");
          }
          assigned = assigned.with(shared);
        }
      }
      levels.add(level.owning(own));
    }
    return new Cohort(assigned.columns(), structure.withLevels(levels));
  }

  /** A derived variable changes between rows if any of its parts does. */
  private boolean isPerSubject(String name, Cohort cohort) {
    return (declared.containsKey(name) ? List.of(name) : withParts.apply(name))
        .stream()
            .filter(cohort.names()::contains)
            .allMatch(
                each ->
                    !responses.contains(each)
                        && (declared.containsKey(each)
                            ? declared.get(each) == Level.SUBJECT
                            : cohort.column(each).isConstantIn(cohort.structure().bySubject())));
  }
}
