package io.fregmice.impute.latent;

import io.fregmice.cohort.Censored;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.draw.Departure;
import io.fregmice.impute.draw.Evidence;
import io.fregmice.impute.draw.Predictive;
import io.fregmice.impute.draw.Prior;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.covariance.ResidualCovariance;
import io.fregmice.impute.latent.covariance.SubjectEffects;
import io.fregmice.impute.latent.margin.BinaryMargin;
import io.fregmice.impute.latent.margin.DiscreteMargin;
import io.fregmice.impute.latent.margin.EmpiricalMargin;
import io.fregmice.impute.latent.margin.Margin;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.response.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A latent model as one turn fitted it.
 *
 * @param first whether the gaps still hold starting values
 * @param blind see {@link Scatter.Fitted#blind}
 * @param parts each row's subject's part, as the fit drew it
 */
public record LatentFit(
    LatentModel model,
    Turn turn,
    boolean first,
    LatentRows rows,
    Means means,
    BiFunction<int[], Randomness, Means> blind,
    @Nullable SubjectEffects effects,
    double[][] parts,
    ResidualCovariance covariance)
    implements Prior {
  /** Rows drawn at a time. One that is partly known holds a factor of its gaps' covariance. */
  private static final int BLANK_BATCH = 64;

  private static final int BATCH = 64;

  @Override
  public double[][] draw(Recipients recipients, Randomness random) {
    return blindTo(recipients, random)
        .update(recipients, Batch.Start.NOTHING, Batch::drawFromFit, random);
  }

  @Override
  public double[][] move(Recipients recipients, Randomness random) {
    return moved(recipients, null, Batch::drawFromFit, random);
  }

  @Override
  public Predictive given(Evidence evidence) {
    Function<Batch, double[][]> sampler = batch -> new CompatibleSampler(batch, evidence).draw();
    return new Predictive() {
      @Override
      public double[][] draw(Recipients recipients, Randomness random) {
        return blindTo(recipients, random).update(recipients, Batch.Start.NOTHING, sampler, random);
      }

      @Override
      public double[][] move(Recipients recipients, Randomness random) {
        double[][] drawn = moved(recipients, evidence, sampler, random);
        model.mixing.report(model.observed.variable(), turn, model.remedy);
        return drawn;
      }

      @Override
      public double[][] departed(
          Recipients recipients, double[][] drawn, Departure departure, Randomness random) {
        return LatentFit.this.departed(recipients, drawn, departure, random);
      }
    };
  }

  /** Latent values keep their residuals, and the means move under them. */
  @Override
  public double[][] departed(
      Recipients recipients, double[][] drawn, Departure departure, Randomness random) {
    int[] rowIds = recipients.rowIds();
    Margin margin = rows.margins.margin();
    double[][] fitted = rows.margins.moved().of(rowIds, departure.as(), departure.deltas());
    double[][] latents =
        Matrices.subtractFromInPlace(
            means.of().apply(departure.as(), rowIds), means.of().apply(turn.current(), rowIds));
    boolean rate =
        model.observed.variable().type() == VariableType.COUNT
            && !(margin instanceof DiscreteMargin);
    double perLogit =
        margin instanceof EmpiricalMargin && !rate
            ? residualSd() / BinaryMargin.LOGIT_PER_PROBIT
            : 0;
    double[][] moved = new double[rowIds.length][];
    for (int i = 0; i < rowIds.length; i++) {
      double[] deltas = departure.deltas()[i];
      double[] row = Matrices.sum(latents[i], rows.behind(rowIds[i], drawn[i]));
      double[] mean = fitted[i];
      Margin own = rows.margins.of(rowIds[i]);
      moved[i] =
          Tabulate.values(
              row.length,
              t -> {
                double value = own.value(t, mean[t], row[t] + perLogit * deltas[t]);
                return rate
                    ? Math.floor(Math.rint(value) * Math.exp(deltas[t]) + random.uniform())
                    : value;
              });
    }
    return moved;
  }

  private double residualSd() {
    return new Column(model.observed.variable(), means.residuals().apply(turn.resample().rowIds()))
        .moments()
        .typicalSd();
  }

  private LatentFit blindTo(Recipients recipients, Randomness random) {
    return new LatentFit(
        model,
        turn,
        first,
        rows,
        blind.apply(recipients.rowIds(), random),
        blind,
        effects,
        parts,
        covariance);
  }

  /** Censored values are drawn first. The other gaps then take them as known. */
  private double[][] moved(
      Recipients recipients,
      @Nullable Evidence evidence,
      Function<Batch, double[][]> sampler,
      Randomness random) {
    if (Arrays.stream(recipients.censored()).allMatch(Censored::isEmpty)) {
      return update(recipients, chained(), sampler, random);
    }
    double[][] drawn = new CensoredDraw(this, recipients, evidence).moved(random);
    double[][] known = Matrices.copy(recipients.known());
    for (int i = 0; i < known.length; i++) {
      for (int t : recipients.censored()[i].points()) {
        known[i][t] = drawn[i][t];
      }
    }
    int[] open = Tabulate.where(known.length, i -> Arrays.stream(known[i]).anyMatch(Double::isNaN));
    double[][] rest =
        new LatentFit(
                model,
                turn,
                first,
                rows.with(recipients.rowIds(), drawn),
                means,
                blind,
                effects,
                parts,
                covariance)
            .update(
                new Recipients(recipients.rowIds(), known).at(open), chained(), sampler, random);
    IntStream.range(0, open.length).forEach(j -> known[open[j]] = rest[j]);
    return known;
  }

  private Batch.Start chained() {
    return first ? Batch.Start.KNOWN_LATENTS : Batch.Start.CURRENT_ROWS;
  }

  private double[][] update(
      Recipients recipients,
      Batch.Start start,
      Function<Batch, double[][]> sampler,
      Randomness random) {
    double[][] drawn = new double[recipients.size()][];
    for (int[] positions : batches(recipients)) {
      double[][] values = sampler.apply(new Batch(this, recipients.at(positions), start, random));
      IntStream.range(0, positions.length).forEach(j -> drawn[positions[j]] = values[j]);
    }
    return drawn;
  }

  /** A subject's rows stay together. Independent rows go those partly known first. */
  private List<int[]> batches(Recipients recipients) {
    if (model.structure != null) {
      return Batches.packed(Arrays.stream(model.structure.together(recipients.rowIds())), BATCH);
    }
    List<int[]> batches = new ArrayList<>();
    for (boolean blank : List.of(false, true)) {
      batches.addAll(
          Batches.packed(
              IntStream.range(0, recipients.size())
                  .filter(i -> recipients.isBlank(i) == blank)
                  .mapToObj(i -> new int[] {i}),
              blank ? BLANK_BATCH : BATCH));
    }
    return batches;
  }

  /**
   * Returns a binary or count variable on the scale of its link, where it is about normal and
   * linear in the predictors: η, plus the latent residual in the units of η.
   */
  public Column workingResponse(Link link) {
    DiscreteMargin margin = (DiscreteMargin) rows.margins.margin();
    double[][] working =
        Tabulate.rows(
            turn.current().size(),
            i -> {
              double[] mean = rows.margins.means().apply(i);
              double[] latents = rows.row(i);
              return Tabulate.values(
                  mean.length, t -> link.eta(mean[t]) + margin.linkScale(t, mean[t]) * latents[t]);
            });
    return new Column(model.observed.variable(), working);
  }
}
