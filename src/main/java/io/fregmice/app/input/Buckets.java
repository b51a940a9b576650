package io.fregmice.app.input;

import io.fregmice.cohort.Grouping;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.Rows;
import io.fregmice.math.probability.Seed;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.ThisThread;
import io.fregmice.pipeline.scheduler.Work;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.Shelf;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A long table's points, gathered by subject. A large one's wait on a shelf, in buckets of subjects
 * that each make a task.
 *
 * @param parcels for each bucket, the parts that make it up
 */
record Buckets(List<List<Parcel<Buckets.Part>>> parcels, Shelf shelf, Scheduler scheduler) {
  /** The points in a bucket, and those that a reader holds at a time. */
  private static final int POINTS = 2_000_000;

  @SuppressWarnings("serial") // The map is serializable.
  record Part(Map<String, Series> bySubject) implements Serializable {}

  /** A bucket as a task is sent it, with the table's row for each of its ids. */
  @SuppressWarnings("serial") // The collections are serializable.
  record Bucket(Shelf shelf, List<Parcel<Part>> parts, Map<String, Integer> rowOf)
      implements Serializable {
    Map<String, Series> bySubject() {
      if (parts.size() == 1) {
        return shelf.get(parts.get(0)).bySubject;
      }
      Map<String, Series> all = new HashMap<>();
      parts.forEach(
          part ->
              shelf
                  .get(part)
                  .bySubject
                  .forEach(
                      (id, series) ->
                          all.computeIfAbsent(id, unused -> new Series()).merge(series)));
      return all;
    }
  }

  /** Returns points that this process holds. */
  static Buckets held(Map<String, Series> bySubject) {
    return new Buckets(
        List.of(List.of(new Parcel.Held<>(new Part(bySubject)))),
        Shelf.InMemory.SHELF,
        new ThisThread());
  }

  /** Reads a table onto a shelf. */
  static Buckets shelved(Rows rows, LongColumns columns, Spool spool) {
    int count = (int) (rows.roughSize() / POINTS + 1);
    List<List<Parcel<Part>>> parcels =
        Stream.<List<Parcel<Part>>>generate(ArrayList::new).limit(count).toList();
    spool.read(
        rows,
        new Sorting(columns, count, spool.shelf()),
        (written, before) ->
            written.forEach(
                byBucket ->
                    IntStream.range(0, count).forEach(b -> parcels.get(b).add(byBucket.get(b)))));
    return new Buckets(parcels, spool.shelf(), spool.scheduler());
  }

  private static int bucketOf(String id, int count) {
    return Math.floorMod(new Seed(0).child(id).state(), count);
  }

  private record Sorting(LongColumns columns, int count, Shelf shelf)
      implements Spool.Reading<ArrayList<List<Parcel<Part>>>> {
    @Override
    public ArrayList<List<Parcel<Part>>> read(Consumer<Consumer<Line>> lines) {
      ArrayList<List<Parcel<Part>>> written = new ArrayList<>();
      Map<String, Series> held = new HashMap<>();
      long[] points = {0};
      lines.accept(
          line -> {
            if (columns.add(held, line)
                && (++points[0] % POINTS == 0 || held.size() > POINTS / 20)) {
              written.add(flushed(held));
            }
          });
      written.add(flushed(held));
      return written;
    }

    private List<Parcel<Part>> flushed(Map<String, Series> held) {
      List<Part> parts = Stream.generate(() -> new Part(new HashMap<>())).limit(count).toList();
      held.forEach((id, series) -> parts.get(bucketOf(id, count)).bySubject.put(id, series));
      held.clear();
      return shelf.putAll(Shelf.Life.THIS_RUN, parts);
    }
  }

  /** Does some work on each bucket, given the table's ids. */
  <O extends Serializable> List<O> each(Work<Bucket, O> work, List<String> ids) {
    int[][] rows =
        new Grouping(
                "bucket",
                ids.stream().mapToInt(id -> bucketOf(id, parcels.size())).toArray(),
                parcels.size(),
                Set.of())
            .members();
    return scheduler.all(
        work,
        parcels.size(),
        b -> {
          Map<String, Integer> rowOf = new HashMap<>();
          Arrays.stream(rows[b]).forEach(row -> rowOf.put(ids.get(row), row));
          return new Bucket(shelf, parcels.get(b), rowOf);
        });
  }

  void remove() {
    parcels.get(0).forEach(shelf::remove);
  }
}
