package io.fregmice.impute.chain;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Level;
import io.fregmice.cohort.Question;
import io.fregmice.impute.compatible.Trial;
import io.fregmice.impute.derived.Rule;
import io.fregmice.impute.plan.Target;
import io.fregmice.math.linear.Matrices;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The chain's data with one variable, and all that is computed from it, free to change. */
final class TrialData implements Trial {
  private final Target target;
  private final Cohort data;
  private final double[][] own;
  private final BitSet refused = new BitSet();

  /** Null unless some rows are drawn for which it is imputed whether they were asked. */
  private final @Nullable Question question;

  TrialData(Target target, Cohort current) {
    this.target = target;
    List<String> following = target.following().names();
    String answer = Question.answer(target.observed().name());
    question =
        current
            .blanks()
            .question(target.observed().name())
            .filter(unused -> current.names().contains(answer))
            .orElse(null);
    data =
        current.withColumns(
            current.columns().stream()
                .map(
                    column ->
                        column.name().equals(target.observed().name())
                                || column.name().equals(answer)
                                || following.contains(column.name())
                            ? new Column(column.variable(), column.rows().clone())
                            : column)
                .toList());
    own = data.column(target.observed().name()).rows();
    if (question != null) {
      Arrays.stream(target.recipients().rowIds())
          .flatMap(row -> Arrays.stream(target.rowsOf(row)))
          .forEach(this::skip);
    }
  }

  private void skip(int row) {
    if (question != null && question.isSkipped(data, row)) {
      own[row] = Matrices.filled(own[row].length, question.otherwise());
    }
  }

  /** Returns the data with a target's recipients given these rows. */
  static Cohort with(Target target, Cohort current, double[][] rows) {
    TrialData scratch = new TrialData(target, current);
    scratch.set(target.recipients().rowIds(), rows);
    return scratch.data;
  }

  @Override
  public Cohort data() {
    return data;
  }

  @Override
  public int[] set(int[] rowIds, double[][] rows) {
    IntStream.Builder changed = IntStream.builder();
    for (int j = 0; j < rowIds.length; j++) {
      refused.clear(rowIds[j]);
      int[] theirs = target.rowsOf(rowIds[j]);
      for (int row : theirs) {
        own[row] = rows[j];
        changed.add(row);
        if (question != null) {
          data.column(Question.answer(question.variable())).rows()[row] = rows[j];
          skip(row);
        }
      }
      for (Rule rule : target.following().list()) {
        for (int row : theirs) {
          // A row that is hidden for the run's check is treated as the real gaps are.
          if (rule.rows().get(row) || !target.observed().hasGap(row)) {
            Rule.Value value = rule.at(data, row);
            data.column(rule.name()).rows()[row] = value.row();
            refused.set(rowIds[j], refused.get(rowIds[j]) || !value.allowed());
          }
        }
      }
    }
    return changed.build().toArray();
  }

  @Override
  public boolean admits(int rowId) {
    return !refused.get(rowId);
  }

  @Override
  public boolean isDirect() {
    return question == null
        && target.following().list().isEmpty()
        && target.choices().per() != Level.SUBJECT;
  }
}
