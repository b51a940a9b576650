package io.fregmice.app.input;

import io.fregmice.app.job.BlankChoice;
import io.fregmice.app.job.Job;
import io.fregmice.cohort.Blanks;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Question;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Table;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Gives a variable its {@code otherwise} value in the rows where {@code applies-when} is not met.
 */
record Unasked(Job job, IntFunction<String> place, Events events) {
  /**
   * Fills a scalar's empty cells from the table alone, so that its type and levels take that value
   * in.
   */
  static void fillInPlace(
      List<Cell> given, Table table, String name, BlankChoice choice, Cells cells) {
    double number = Words.number(choice.otherwise());
    choice
        .appliesWhen()
        .forEach(
            (condition, values) -> {
              List<Cell> answers =
                  table.column(
                      Table.require(
                          table.header(),
                          condition,
                          table.source(),
                          "variables." + name + ".applies-when"));
              // The other column may have codes of its own for a gap. So one row is filled here,
              // and the rest once that column is read.
              IntStream.range(0, given.size())
                  .filter(
                      row ->
                          cells.isMissing(given.get(row))
                              && !cells.isMissing(answers.get(row))
                              && values.stream()
                                  .noneMatch(value -> cells.matches(answers.get(row), value)))
                  .boxed()
                  .collect(
                      Collectors.groupingBy(answers::get, LinkedHashMap::new, Collectors.toList()))
                  .values()
                  .stream()
                  .max(Comparator.comparingInt(List::size))
                  .ifPresent(
                      rows ->
                          given.set(
                              rows.get(0),
                              Double.isNaN(number)
                                  ? Cell.of(choice.otherwise())
                                  : Cell.of(number)));
            });
  }

  private Map<String, Question> questions(Cohort read) {
    Map<String, Question> questions = new LinkedHashMap<>();
    read.names().forEach(name -> add(name, read, questions, 0));
    return questions;
  }

  /**
   * Fills the gaps that a row's own cells explain, so that they count when it is decided whose each
   * variable is.
   */
  Cohort withPlainCases(Cohort read) {
    Cohort cohort = read;
    for (Question question : questions(read).values()) {
      Column column = read.column(question.variable());
      cohort =
          withOtherwise(
              cohort,
              question,
              Tabulate.where(
                  read.size(),
                  row -> column.isWhollyMissing(row) && question.isSkipped(read, row)));
    }
    return cohort;
  }

  private static Cohort withOtherwise(Cohort cohort, Question question, int[] rows) {
    Column column = cohort.column(question.variable());
    double[] otherwise = Matrices.filled(column.width(), question.otherwise());
    return cohort.with(column.with(rows, Tabulate.rows(rows, unused -> otherwise)));
  }

  /** Returns the cohort with those values and its questions. */
  Cohort apply(Cohort read) {
    Map<String, Question> questions = questions(read);
    Cohort cohort = read;
    // An answer shows that the question was asked, and so on up.
    List<Question> upward = new ArrayList<>(questions.values());
    Collections.reverse(upward);
    for (Question question : upward) {
      cohort = withConditionsMet(cohort, question);
    }
    for (Question question : questions.values()) {
      cohort = filled(cohort, question);
    }
    Blanks blanks = cohort.blanks();
    return questions.isEmpty()
        ? cohort
        : cohort.with(
            new Blanks(blanks.lengths(), blanks.limits(), List.copyOf(questions.values())));
  }

  private void add(String name, Cohort cohort, Map<String, Question> questions, int depth) {
    BlankChoice choice = job.variable(name).statedBlanks();
    if (choice.appliesWhen().isEmpty() || questions.containsKey(name)) {
      return;
    }
    try {
      if (depth > cohort.names().size()) {
        throw new InputException("this is circular", "Remove it from one of the variables.");
      }
      Map<String, double[]> when = new LinkedHashMap<>();
      choice
          .appliesWhen()
          .forEach(
              (typed, values) -> {
                Variable condition = cohort.variable(cohort.spelled(typed));
                if (condition.isCurve()) {
                  throw new InputException(typed + " is a curve", "Name a scalar.");
                }
                when.put(condition.name(), values.stream().mapToDouble(condition::parse).toArray());
                add(condition.name(), cohort, questions, depth + 1);
              });
      questions.put(
          name, new Question(name, when, cohort.variable(name).parse(choice.otherwise())));
    } catch (InputException e) {
      throw depth > 0 ? e : e.at("variables." + name + ".applies-when");
    }
  }

  private static boolean isAnswered(Column column, int row, Question question) {
    return Arrays.stream(column.rows()[row])
        .anyMatch(value -> !Double.isNaN(value) && value != question.otherwise());
  }

  private static Cohort withConditionsMet(Cohort cohort, Question question) {
    Cohort met = cohort;
    for (Map.Entry<String, double[]> condition : question.when().entrySet()) {
      Column column = cohort.column(condition.getKey());
      int[] rows =
          Tabulate.where(
              cohort.size(),
              row ->
                  condition.getValue().length == 1
                      && column.hasGap(row)
                      && isAnswered(cohort.column(question.variable()), row, question));
      Column deduced = column.with(rows, Tabulate.rows(rows, unused -> condition.getValue()));
      Structure owners = cohort.structure().owning(column.name());
      met =
          met.with(
              owners.isPerSubject(column.name()) ? deduced.sharedIn(owners.bySubject()) : deduced);
    }
    return met;
  }

  private Cohort filled(Cohort cohort, Question question) {
    String name = question.variable();
    Column column = cohort.column(name);
    int[] rows = Tabulate.where(cohort.size(), row -> question.isSkipped(cohort, row));
    int[] answered = Arrays.stream(rows).filter(row -> isAnswered(column, row, question)).toArray();
    String value = column.variable().label(question.otherwise());
    events
        .about(name)
        .notice(
            EventCode.NOT_ASKED,
            name
                + " does not apply to "
                + Words.count(rows.length, cohort.structure().rowNoun())
                + ", and is "
                + value
                + " there.");
    if (answered.length > 0) {
      events
          .about(name)
          .warn(
              EventCode.NOT_ASKED,
              name
                  + " has another value in "
                  + Words.count(answered.length, "row")
                  + " that it does not apply to, first in "
                  + place.apply(answered[0])
                  + ". It was set to "
                  + value
                  + ". Check those rows, and variables."
                  + name
                  + ".applies-when.");
    }
    return withOtherwise(cohort, question, rows);
  }
}
