package io.fregmice.impute.draw;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Resample;
import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Randomness;
import java.util.Arrays;
import java.util.List;

/** A cohort seen with one row a subject, which is how a variable of the subject's is modelled. */
public record SubjectView(Structure structure) {
  /** Returns each subject's means of the observed values. */
  public Cohort of(Cohort data) {
    return Cohort.of(
        data.columns().stream()
            .map(
                column ->
                    new Column(
                        column.variable(),
                        Tabulate.rows(structure.bySubject(), own -> mean(column, own))))
            .toList());
  }

  private static double[] mean(Column column, int[] own) {
    double[] first = column.rows()[own[0]];
    if (column.variable().levels().size() > 2
        || Arrays.stream(own).allMatch(row -> Arrays.equals(first, column.rows()[row]))) {
      return first;
    }
    Moments moments = new Moments(first.length);
    Arrays.stream(own).forEach(row -> moments.add(column.rows()[row]));
    return moments.means();
  }

  /** Wraps a model of subjects, so that it draws for the rows that stand for them. */
  public ImputationModel around(ImputationModel model) {
    return turn -> new ForRows(this, model.fit(of(turn)));
  }

  public Prior.Source aroundPrior(Prior.Source source) {
    return turn -> {
      Prior prior = source.fit(of(turn));
      return new Prior() {
        @Override
        public double[][] draw(Recipients recipients, Randomness random) {
          return prior.draw(of(recipients), random);
        }

        @Override
        public double[][] departed(
            Recipients recipients, double[][] rows, Departure departure, Randomness random) {
          return new ForRows(SubjectView.this, prior).departed(recipients, rows, departure, random);
        }

        @Override
        public Predictive given(Evidence evidence) {
          return new ForRows(SubjectView.this, prior.given(new OfSubjects(structure, evidence)));
        }
      };
    };
  }

  private Turn of(Turn turn) {
    double[] byRow = turn.resample().countsOfAll(structure.subjectOf().length);
    double[] counts =
        Tabulate.values(
            structure.bySubject(),
            own -> Arrays.stream(own).mapToDouble(row -> byRow[row]).max().orElse(0));
    int[] population =
        Arrays.stream(Ordering.pick(structure.subjectOf(), turn.resample().population()))
            .distinct()
            .toArray();
    int[] drawn = Arrays.stream(population).filter(subject -> counts[subject] > 0).toArray();
    return turn.with(
        of(turn.current()),
        new Resample(
            drawn,
            Matrices.entries(counts, drawn),
            Arrays.stream(population).filter(subject -> counts[subject] == 0).toArray()));
  }

  private Recipients of(Recipients rows) {
    return new Recipients(Ordering.pick(structure.subjectOf(), rows.rowIds()), rows.known())
        .with(rows.censored());
  }

  private record ForRows(SubjectView view, Predictive subjects) implements Predictive {
    @Override
    public double[][] draw(Recipients recipients, Randomness random) {
      return subjects.draw(view.of(recipients), random);
    }

    @Override
    public double[][] move(Recipients recipients, Randomness random) {
      return subjects.move(view.of(recipients), random);
    }

    @Override
    public double[][] departed(
        Recipients recipients, double[][] rows, Departure departure, Randomness random) {
      return subjects.departed(
          view.of(recipients),
          rows,
          new Departure(departure.deltas(), departure.levels(), view.of(departure.as())),
          random);
    }
  }

  private record OfSubjects(Structure structure, Evidence ofRows) implements Evidence {
    @Override
    public double[] weigh(int[] subjects, double[][] rows) {
      return ofRows.weigh(
          Arrays.stream(subjects).map(subject -> structure.bySubject()[subject][0]).toArray(),
          rows);
    }

    @Override
    public boolean isLinear() {
      return false;
    }

    @Override
    public List<Misfit> misfits(int[] subjects) {
      return List.of();
    }

    @Override
    public int[][] waves(int[] subjects) {
      return new int[][] {Ordering.all(subjects.length)};
    }
  }
}
