package io.fregmice.predict;

import io.fregmice.cohort.Cohort;
import io.fregmice.infer.CriticalValues;
import io.fregmice.math.linear.Parallel;
import io.fregmice.message.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Predicts a table of new rows on all cores, a batch at a time. */
public final class Predictions {
  /** The values of a batch, whose forecasts are held at once. */
  private static final int BATCH = 400_000;

  private static final int TASK = 100;

  private final Training training;
  private final Forecaster forecaster;
  private final double critical;
  private final @Nullable Spread spread;

  /** Takes the degrees of freedom of the intervals. */
  public Predictions(Training training, double level, double df) {
    this.training = training;
    forecaster = new Forecaster(training);
    if (forecaster.points() == 0) {
      throw new InputException(
          "analysis.formula",
          "there are too many strata for each to have a survival curve",
          "Use fewer.");
    }
    critical = new CriticalValues(1 - level).at(df);
    spread = forecaster.spread(level, df).orElse(null);
  }

  public Training training() {
    return training;
  }

  public long withGaps(Cohort data) {
    return IntStream.range(0, data.size()).filter(row -> forecaster.hasGap(data, row)).count();
  }

  /** Hands on each row's forecast, in order. */
  public void forEach(Cohort data, ObjIntConsumer<Forecast> sink) {
    int size = Math.max(2 * TASK, BATCH / forecaster.points());
    for (int from = 0; from < data.size(); from += size) {
      int[] rows = IntStream.range(from, Math.min(data.size(), from + size)).toArray();
      List<Forecast> batch =
          each(forecaster, rows, (own, row) -> own.forecast(data, row, critical, spread));
      IntStream.range(0, rows.length).forEach(i -> sink.accept(batch.get(i), rows[i]));
    }
  }

  /** Returns something of each row, from forks of a forecaster. */
  public static <T> List<T> each(
      Forecaster forecaster, int[] rows, BiFunction<Forecaster, Integer, T> of) {
    return Parallel.map(
            (rows.length + TASK - 1) / TASK,
            true,
            task -> {
              Forecaster own = forecaster.fork();
              return Arrays.stream(rows, task * TASK, Math.min(rows.length, (task + 1) * TASK))
                  .mapToObj(row -> of.apply(own, row))
                  .toList();
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }
}
