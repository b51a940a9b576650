package io.fregmice.impute.derived;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Question;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Expression;
import io.fregmice.model.formula.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * The rules by which a variable follows an imputed condition. The chain keeps the answer that each
 * row would give if it were asked. The variable is that answer where the question applies.
 */
final class SkipRules {
  private SkipRules() {}

  /** Returns a rule for each question that has a gap in a row where it may not apply. */
  static List<Rule> of(Cohort cohort) {
    List<Rule> rules = new ArrayList<>();
    for (Question question : cohort.blanks().questions()) {
      Column column = cohort.column(question.variable());
      if (Arrays.stream(column.incomplete()).anyMatch(row -> question.isOpen(cohort, row))) {
        BitSet gaps = new BitSet();
        Arrays.stream(column.incomplete()).forEach(gaps::set);
        rules.add(new Rule(column, definition(question, cohort), gaps));
      }
    }
    return rules;
  }

  static boolean isOne(Rule rule) {
    return rule.definition().variables().contains(Question.answer(rule.name()));
  }

  private static Definition definition(Question question, Cohort cohort) {
    List<Definition.Use> uses =
        new ArrayList<>(
            List.of(
                new Definition.Use(
                    Question.answer(question.variable()), Definition.Summary.VALUE)));
    Expression applies = new Expression.Constant(1);
    for (Map.Entry<String, double[]> condition : question.when().entrySet()) {
      Expression any = new Expression.Constant(0);
      for (double value : condition.getValue()) {
        any =
            new Expression.Call(
                Operation.OR,
                any,
                new Expression.Call(
                    Operation.EQUAL,
                    new Expression.Slot(uses.size()),
                    new Expression.Constant(cohort.variable(condition.getKey()).number(value))));
      }
      applies = new Expression.Call(Operation.AND, applies, any);
      uses.add(new Definition.Use(condition.getKey(), Definition.Summary.VALUE));
    }
    return new Definition(
        question.variable(),
        uses,
        new Expression.Choice(
            applies,
            new Expression.Slot(0),
            new Expression.Constant(
                cohort.variable(question.variable()).number(question.otherwise()))));
  }
}
