package io.fregmice.app.output;

import io.fregmice.app.input.CohortData;
import io.fregmice.cohort.Cohort;
import io.fregmice.files.Location;
import io.fregmice.files.folder.Manifest;
import io.fregmice.impute.Imputation;
import io.fregmice.math.linear.Ordering;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.Work;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.Shards;
import io.fregmice.pipeline.shard.Shelf;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The imputations of a sharded cohort: a part for each imputation and shard, and shards.parquet,
 * which lists every id with its shard in the input's order. A task writes a part under a name of
 * its own, and the driver commits it by moving it into place.
 */
public record ShardFiles(
    Location results, Location scratch, Shards shards, CohortData data, Scheduler scheduler) {
  /** The imputation is null for the data as read. */
  @SuppressWarnings("serial") // The lists are serializable.
  private record Order(
      int imp,
      Parcel<Cohort> shard,
      @Nullable Parcel<Imputation> imputation,
      List<String> ids,
      CohortData.@Nullable ClusterLabels cluster)
      implements Serializable {}

  private record Writing(Shelf shelf, Location.Address scratch) implements Work<Order, String> {
    @Override
    public String apply(Order order) {
      Cohort observed = shelf.get(order.shard);
      String name = UUID.randomUUID().toString();
      ImputationFiles.write(
          scratch.open().child(name),
          order.imp,
          (order.imputation == null ? observed : shelf.get(order.imputation).complete(observed))
              .columns(),
          order.imputation == null
              ? Ordering.all(observed.size())
              : ImputationFiles.withGaps(observed),
          order.ids,
          order.cluster);
      return name;
    }

    @Override
    public String describe(List<Order> orders) {
      return "store imputation " + orders.get(0).imp;
    }
  }

  public void writeObserved() {
    new ImputationFiles(results).writeOthers(data);
    int[] shardOf = new int[data.ids().size()];
    IntStream.range(0, shards.count())
        .forEach(
            shard -> Arrays.stream(shards.rows()[shard]).forEach(row -> shardOf[row] = shard + 1));
    Parquet.write(
        results.child(Manifest.SHARDS),
        List.of(
            new Parquet.Field("id", Parquet.Kind.TEXT),
            new Parquet.Field("shard", Parquet.Kind.INTEGER)),
        sink ->
            IntStream.range(0, shardOf.length)
                .forEach(row -> sink.accept(List.of(data.ids().get(row), shardOf[row]))));
    write(shards.count(), shard -> order(0, shard, null));
  }

  /** Takes the imputation of each shard by the streams that come after so many. */
  public void write(List<List<Parcel<Imputation>>> imputations, int done) {
    int count = shards.count();
    write(
        imputations.size() * count,
        task ->
            order(
                done + task / count + 1,
                task % count,
                imputations.get(task / count).get(task % count)));
  }

  private void write(int tasks, IntFunction<Order> orders) {
    int first = orders.apply(0).imp;
    scheduler.each(
        new Writing(shards.shelf(), scratch.address()),
        tasks,
        orders,
        (name, task) ->
            scratch
                .child(name)
                .moveTo(
                    results.child(
                        ImputationFiles.part(
                            first + task / shards.count(), task % shards.count()))));
  }

  private Order order(int imp, int shard, @Nullable Parcel<Imputation> imputation) {
    UnaryOperator<List<String>> own =
        all -> Arrays.stream(shards.rows()[shard]).mapToObj(all::get).toList();
    CohortData.ClusterLabels cluster = data.cluster();
    return new Order(
        imp,
        shards.parcels().get(shard),
        imputation,
        own.apply(data.ids()),
        cluster == null
            ? null
            : new CohortData.ClusterLabels(cluster.name(), own.apply(cluster.labels())));
  }
}
