package io.fregmice.app.input;

import io.fregmice.app.job.Job;
import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Blanks;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Censored;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Gives a cohort the limits of the values that were read as lying past one.
 *
 * @param read by variable, and by the table's row
 * @param sources the table's row for each of the cohort's; −1 for one that was added
 */
record Censoring(Job job, Map<String, Map<Integer, Censored>> read, int[] sources, Events events) {
  Cohort apply(Cohort cohort) {
    Map<String, Censored[]> limits = new TreeMap<>();
    Cohort typed = cohort;
    for (Column column : cohort.columns()) {
      String name = column.name();
      Map<Integer, Censored> own = read.getOrDefault(name, Map.of());
      if (own.isEmpty()) {
        continue;
      }
      Structure structure = cohort.structure().owning(name);
      Censored[] all =
          IntStream.range(0, cohort.size())
              .mapToObj(
                  row ->
                      Arrays.stream(
                              structure.isPerSubject(name) ? structure.with(row) : new int[] {row})
                          .mapToObj(each -> own.get(sources[each]))
                          .filter(Objects::nonNull)
                          .findFirst()
                          .orElse(Censored.NONE)
                          .among(column.rows()[row]))
              .toArray(Censored[]::new);
      limits.put(name, all);
      typed = typed.with(continuous(column));
      events
          .about(name)
          .notice(
              EventCode.CENSORED,
              name
                  + " has "
                  + Words.count(
                      own.values().stream().mapToLong(row -> row.points().length).sum(), "value")
                  + " past a limit. Each is drawn beyond its limit, and counts among the gaps.");
    }
    return limits.isEmpty()
        ? cohort
        : typed.with(new Blanks(cohort.blanks().lengths(), limits, cohort.blanks().questions()));
  }

  private Column continuous(Column column) {
    Variable variable = column.variable();
    VariableChoice choice = job.variable(column.name());
    if (variable.type() == VariableType.CONTINUOUS) {
      return column;
    }
    if (variable.isFactor() || (choice.type() != null && !choice.assumed())) {
      throw new InputException(
          "variables." + column.name(),
          "values past a limit are drawn as continuous, and it is " + Words.key(variable.type()),
          "Remove its type and levels, or make those values a category.");
    }
    return new Column(
        Variable.curve(column.name(), VariableType.CONTINUOUS, variable.grid())
            .withBounds(
                new Bounds(choice.assumed() ? 0 : choice.bounds().min(), choice.bounds().max())),
        column.rows());
  }
}
