package io.fregmice.pipeline.shard;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.Outline;
import io.fregmice.impute.Imputation;
import io.fregmice.math.linear.Matrices;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.Work;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A sharded cohort, as the driver knows it.
 *
 * @param sample the rows from which the models are planned, with their curves
 */
public record ShardedCohort(Shards shards, Outline outline, Cohort sample) {
  /** Gives a shard the curves that the driver never had, and whatever is computed from them. */
  public interface Filling extends Serializable {
    /** For a cohort that the driver holds whole. */
    enum Nothing implements Filling {
      TO_FILL;

      @Override
      public Cohort filled(int shard, Cohort known, Events events) {
        return known;
      }
    }

    /**
     * Takes the shard's rows as the driver has them, and keeps the columns that it leaves alone.
     */
    Cohort filled(int shard, Cohort known, Events events);
  }

  private record Order(int shard, Cohort known) implements Serializable {}

  /** The scalars are those that were computed from curves. */
  @SuppressWarnings("serial") // The lists are serializable.
  private record Made(
      Parcel<Cohort> parcel, List<Missing> gaps, List<Column> scalars, Events events)
      implements Serializable {}

  private record Making(Shelf shelf, Filling filling) implements Work<Order, Made> {
    @Override
    @SuppressWarnings(
        "ReferenceEquality") // Columns never change, so another one is another version.
    public Made apply(Order order) {
      Events events = new Events();
      Cohort shard = filling.filled(order.shard, order.known, events);
      return new Made(
          shelf.put(Shelf.Life.THIS_RUN, shard),
          order.known.names().stream().map(name -> Missing.of(shard.column(name).rows())).toList(),
          shard.columns().stream()
              .filter(column -> column.width() == 1 && column != order.known.column(column.name()))
              .toList(),
          events);
    }

    @Override
    public String describe(List<Order> orders) {
      return "make " + Words.count(orders.size(), "shard");
    }
  }

  /**
   * Puts each shard on a shelf.
   *
   * @param known every row, with any curves that the driver has
   * @param rows each shard's
   */
  public static ShardedCohort of(
      Cohort known,
      int[][] rows,
      Filling filling,
      Scheduler scheduler,
      Shelf shelf,
      Events events) {
    List<Made> made =
        scheduler.all(
            new Making(shelf, filling),
            rows.length,
            shard -> new Order(shard, known.select(rows[shard])));
    ShardEvents.addFirstOfEach(made.stream().map(Made::events).toList(), events);
    Map<String, Missing> gaps = new LinkedHashMap<>();
    for (String name : known.names()) {
      int place = gaps.size();
      gaps.put(
          name, Missing.joined(made.stream().map(each -> each.gaps.get(place)).toList(), rows));
    }
    Shards shards =
        new Shards(
            shelf,
            made.stream().map(Made::parcel).toList(),
            rows,
            sampled(known, rows, gaps.values()));
    Cohort sample = shards.sample(known.structure());
    Map<String, double[][]> values = new HashMap<>();
    for (int shard = 0; shard < rows.length; shard++) {
      for (Column column : made.get(shard).scalars) {
        place(
            values.computeIfAbsent(column.name(), name -> known.column(name).rows().clone()),
            rows[shard],
            column);
      }
    }
    for (Column curve : sample.columns().stream().filter(column -> column.width() > 1).toList()) {
      double[][] all = new double[known.size()][];
      Arrays.fill(all, Matrices.filled(curve.width(), Double.NaN));
      place(all, shards.sampledRows(), curve);
      values.put(curve.name(), all);
    }
    Cohort outlined =
        known.withColumns(
            known.columns().stream()
                .map(
                    column ->
                        new Column(
                            column.variable(), values.getOrDefault(column.name(), column.rows())))
                .toList());
    return new ShardedCohort(shards, new Outline(outlined, gaps), sample);
  }

  private static void place(double[][] all, int[] places, Column some) {
    IntStream.range(0, places.length).forEach(i -> all[places[i]] = some.rows()[i]);
  }

  /**
   * Plans come from all the shards of a cohort that one task could take. Else they come from the
   * first few, and from any more that are needed to see each variable with a gap and with a value.
   */
  private static List<Integer> sampled(Cohort known, int[][] rows, Collection<Missing> gaps) {
    double perShard = (double) known.cells() / rows.length;
    int first =
        known.cells() <= Splitter.MOST_VALUES
            ? rows.length
            : (int) Math.max(1, Math.round(Splitter.USUAL_VALUES / perShard));
    Set<Integer> sampled = new TreeSet<>();
    IntStream.range(0, first).forEach(sampled::add);
    for (Missing missing : gaps) {
      for (IntPredicate needed :
          List.<IntPredicate>of(missing.incomplete()::get, row -> !missing.wholly().get(row))) {
        IntStream.range(0, rows.length)
            .filter(shard -> Arrays.stream(rows[shard]).anyMatch(needed))
            .findFirst()
            .ifPresent(sampled::add);
      }
    }
    return List.copyOf(sampled);
  }

  /** Returns the sample's part of one imputation, given each shard's. */
  public Map<String, double[][]> imputedInSample(List<Parcel<Imputation>> byShard) {
    Map<String, NavigableMap<Integer, double[]>> found = new TreeMap<>();
    for (int shard : shards.sampled()) {
      shards
          .shelf()
          .get(byShard.get(shard))
          .rows()
          .forEach(
              (name, drawn) -> {
                int[] places =
                    Arrays.stream(shards.rows()[shard])
                        .filter(outline.missing(name).incomplete()::get)
                        .toArray();
                NavigableMap<Integer, double[]> own =
                    found.computeIfAbsent(name, unused -> new TreeMap<>());
                IntStream.range(0, places.length).forEach(i -> own.put(places[i], drawn[i]));
              });
    }
    Map<String, double[][]> rows = new TreeMap<>();
    found.forEach((name, own) -> rows.put(name, own.values().toArray(double[][]::new)));
    return rows;
  }
}
