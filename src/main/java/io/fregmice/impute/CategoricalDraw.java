package io.fregmice.impute;

import io.fregmice.data.Column;
import io.fregmice.data.Variable;
import io.fregmice.data.Words;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.Fit;
import io.fregmice.regress.Sample;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A categorical scalar, from a multinomial logit. Each level's log odds against the commonest come
 * from a logistic fit to those two levels (Begg and Gray 1984), so curves can be predictors.
 */
record CategoricalDraw(Column observed) implements Draw {
  @Override
  public double[][] draw(Visit visit) {
    Sample sample = visit.sample();
    Variable variable = observed.variable();
    int[] levels = Arrays.stream(sample.responses()).mapToInt(row -> (int) row[0]).toArray();
    int reference = new Column(variable, sample.responses()).commonestLevel();
    double[][] logOdds = new double[visit.recipients().length][];
    Arrays.setAll(
        logOdds, i -> Matrices.filled(variable.levels().size(), Double.NEGATIVE_INFINITY));
    for (double value : observed.distinct()) {
      int level = (int) value;
      double[] eta = new double[logOdds.length];
      if (Arrays.stream(levels).noneMatch(drawn -> drawn == level)) {
        // Half a subject, so that a level known to occur stays possible.
        Arrays.fill(eta, Math.log(0.5 / Matrices.sum(sample.counts())));
        visit
            .events()
            .notice(
                "level-absent",
                "Level "
                    + Words.quote(variable.label(level))
                    + " of "
                    + variable.name()
                    + " was absent from a bootstrap sample, and was given the weight of half a"
                    + " subject.");
      } else if (level != reference) {
        int[] pair =
            IntStream.range(0, levels.length)
                .filter(i -> levels[i] == level || levels[i] == reference)
                .toArray();
        double[][] isLevel =
            Arrays.stream(pair)
                .mapToObj(i -> new double[] {levels[i] == level ? 1 : 0})
                .toArray(double[][]::new);
        Fit fit =
            visit.fit(
                level,
                Sample.of(
                    Matrices.rows(sample.design(), pair),
                    Matrices.entries(sample.counts(), pair),
                    isLevel));
        eta = Matrices.column(fit.predict(visit.recipients()), 0);
      }
      for (int i = 0; i < logOdds.length; i++) {
        logOdds[i][level] = eta[i];
      }
    }
    return Arrays.stream(logOdds)
        .map(row -> new double[] {visit.random().category(softmax(row))})
        .toArray(double[][]::new);
  }

  private static double[] softmax(double[] logOdds) {
    double largest = Arrays.stream(logOdds).max().orElse(0);
    return Arrays.stream(logOdds).map(eta -> Math.exp(eta - largest)).toArray();
  }
}
