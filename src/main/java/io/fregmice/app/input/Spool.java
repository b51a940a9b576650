package io.fregmice.app.input;

import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.Outline;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.Piece;
import io.fregmice.files.table.Rows;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.Threads;
import io.fregmice.pipeline.scheduler.Work;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.Shelf;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The curves of a cohort that is too large to hold. Tasks read them onto a shelf in blocks, in the
 * file's order, and later sort them into shards. The driver gets a sample.
 */
public final class Spool {
  /** The sample has about so many values of a curve, and at least so many subjects. */
  private static final int SAMPLE_VALUES = 2_000_000;

  private static final int SAMPLE_SUBJECTS = 300;

  private final Shelf shelf;
  private final Scheduler scheduler;
  private final Map<String, List<Block.Shelved>> blocks = new LinkedHashMap<>();
  private final Map<String, Missing> gaps = new HashMap<>();

  public Spool(Shelf shelf, Scheduler scheduler) {
    this.shelf = shelf;
    this.scheduler = scheduler;
  }

  Shelf shelf() {
    return shelf;
  }

  Scheduler scheduler() {
    return scheduler;
  }

  /** What a task makes of some rows. */
  interface Reading<O extends Serializable> extends Serializable {
    O read(Consumer<Consumer<Line>> lines);
  }

  /**
   * What was made of a piece, and its last row's number. Nothing is made of one that is refused.
   */
  private record Read<O extends Serializable>(@Nullable O made, long last)
      implements Serializable {}

  private record PieceWork<O extends Serializable>(Reading<O> reading, String source)
      implements Work<Piece, Read<O>> {
    @Override
    public Read<O> apply(Piece piece) {
      long[] last = {0};
      try {
        O made = reading.read(sink -> last[0] = piece.forEach(sink));
        return new Read<>(made, last[0]);
      } catch (InputException e) {
        return new Read<>(null, 0);
      }
    }

    @Override
    public String describe(List<Piece> pieces) {
      return "read " + source;
    }
  }

  /**
   * Reads a table's pieces, and hands on what is made of each with the number of rows before it.
   * Where one is refused the driver reads the rest, since it knows each row's number, and can read
   * a cell that spans two pieces. It also reads any file on its own disk, which executors may not
   * share.
   */
  <O extends Serializable> void read(Rows rows, Reading<O> reading, ObjLongConsumer<O> sink) {
    List<Piece> pieces = rows.inPieces();
    long before = 0;
    if (!pieces.isEmpty()) {
      Iterator<Piece> waiting = pieces.iterator();
      try (Scheduler.Results<Read<O>> results =
          (pieces.get(0).isLocal() ? Threads.onAllCores() : scheduler)
              .run(
                  new PieceWork<>(reading, rows.source()),
                  () -> waiting.hasNext() ? Optional.of(waiting.next()) : Optional.empty())) {
        for (Optional<Read<O>> next = results.next(); ; next = results.next()) {
          if (next.isEmpty()) {
            return;
          }
          O made = next.get().made;
          if (made == null) {
            break;
          }
          sink.accept(made, before);
          before += next.get().last;
        }
      }
    }
    long done = before;
    sink.accept(
        reading.read(
            lines ->
                rows.forEach(
                    line -> {
                      if (line.number() > done || done == 0) {
                        lines.accept(line);
                      }
                    })),
        0);
  }

  /** A block, and which of its curves the driver wants. */
  private record Order(Block.Shelved block, BitSet sampled) implements Serializable {}

  /** The sample is by the rows' places in the table. */
  @SuppressWarnings("serial") // The map is serializable.
  private record Examined(Tally tally, Missing gaps, Map<Integer, double[]> sample)
      implements Serializable {}

  private record Examining(Shelf shelf, Tally.Declared declared) implements Work<Order, Examined> {
    @Override
    public Examined apply(Order order) {
      int[] rows = order.block.rows();
      int[] wanted = Tabulate.where(rows.length, i -> rows[i] >= 0);
      double[][] curves = Matrices.rows(shelf.get(order.block.parcel()).curves(), wanted);
      Examined examined = new Examined(new Tally(), Missing.of(curves), new HashMap<>());
      for (int j = 0; j < wanted.length; j++) {
        examined.tally.add(rows[wanted[j]], curves[j], declared);
        if (order.sampled.get(wanted[j])) {
          examined.sample.put(rows[wanted[j]], curves[j]);
        }
      }
      return examined;
    }

    @Override
    public String describe(List<Order> orders) {
      return "examine " + Words.count(orders.size(), "block");
    }
  }

  /**
   * Keeps a curve's blocks, and tallies them.
   *
   * @return a row for each of the table's, which has its values only if it is in the sample
   */
  double[][] keep(
      String name,
      List<Block.Shelved> own,
      int points,
      SubjectTable subjects,
      VariableChoice choice,
      Tally tally) {
    int size = subjects.ids().size();
    BitSet sample = sample(subjects, points);
    double[][] rows = Block.absent(size, points);
    List<Missing> parts = new ArrayList<>();
    scheduler.each(
        new Examining(shelf, Tally.Declared.of(choice)),
        own.size(),
        b -> {
          BitSet sampled = new BitSet();
          int[] places = own.get(b).rows();
          IntStream.range(0, places.length)
              .filter(i -> places[i] >= 0 && sample.get(places[i]))
              .forEach(sampled::set);
          return new Order(own.get(b), sampled);
        },
        (examined, b) -> {
          tally.addAll(examined.tally);
          parts.add(examined.gaps);
          examined.sample.forEach((row, curve) -> rows[row] = curve);
        });
    int[][] places =
        own.stream()
            .map(block -> Arrays.stream(block.rows()).filter(row -> row >= 0).toArray())
            .toArray(int[][]::new);
    Missing present = Missing.joined(parts, places);
    BitSet absent = new BitSet();
    absent.set(0, size);
    Arrays.stream(places).flatMapToInt(Arrays::stream).forEach(absent::clear);
    present.incomplete().or(absent);
    present.wholly().or(absent);
    gaps.put(
        name,
        new Missing(
            present.incomplete(),
            present.wholly(),
            present.values() + (long) absent.cardinality() * points));
    blocks.put(name, own);
    return rows;
  }

  /**
   * Returns the rows of evenly spaced subjects, or evenly spaced rows where subjects are very
   * large.
   */
  private static BitSet sample(SubjectTable subjects, int points) {
    int size = subjects.ids().size();
    CohortData.ClusterLabels cluster = subjects.cluster();
    int wanted = Math.max(SAMPLE_SUBJECTS, SAMPLE_VALUES / points);
    int[][] members = cluster == null ? new int[0][] : Grouping.of("", cluster.labels()).members();
    double rowsEach = (double) size / members.length;
    BitSet sample = new BitSet();
    if (size > wanted && rowsEach <= wanted / 20.0) {
      int count =
          (int) Math.max(wanted / rowsEach, Math.min(SAMPLE_SUBJECTS, 4 * wanted / rowsEach));
      Arrays.stream(Grid.thinned(members.length, count))
          .flatMap(subject -> Arrays.stream(members[subject]))
          .forEach(sample::set);
    } else {
      Arrays.stream(Grid.thinned(size, wanted)).forEach(sample::set);
    }
    return sample;
  }

  /** Returns the names of the curves that it has. */
  public Set<String> curves() {
    return blocks.keySet();
  }

  /**
   * Returns the gaps of all the variables that are read, and of those that no curve enters.
   *
   * @param rowOf the cohort's row for each of the table's
   */
  Outline outline(Cohort cohort, int[] rowOf, Set<String> computed) {
    Cohort known =
        cohort.keep(cohort.names().stream().filter(name -> !computed.contains(name)).toList());
    BitSet added = new BitSet();
    added.set(0, cohort.size());
    Arrays.stream(rowOf).forEach(added::clear);
    Map<String, Missing> all = new HashMap<>();
    for (Column column : known.columns()) {
      Missing read = gaps.get(column.name());
      Missing own =
          read == null
              ? Missing.of(column.rows())
              : Missing.joined(List.of(read), new int[][] {rowOf});
      if (read != null) {
        own.incomplete().or(added);
        own.wholly().or(added);
        own =
            new Missing(
                own.incomplete(),
                own.wholly(),
                own.values() + (long) added.cardinality() * column.width());
      }
      all.put(column.name(), own);
    }
    return new Outline(known, all);
  }

  /** A block, with the shard of each of its curves and its place there. */
  private record Sorted(Block.Shelved block, int[] shardOf) implements Serializable {}

  private record Sorting(Shelf shelf, int shards)
      implements Work<Sorted, ArrayList<Block.Shelved>> {
    @Override
    public ArrayList<Block.Shelved> apply(Sorted order) {
      double[][] curves = shelf.get(order.block.parcel()).curves();
      int[][] members =
          Arrays.copyOf(
              new Grouping("shard", order.shardOf, shards + 1, Set.of()).members(), shards);
      List<Parcel<Block>> parcels =
          shelf.putAll(
              Shelf.Life.THIS_RUN,
              Arrays.stream(members).map(own -> new Block(Matrices.rows(curves, own))).toList());
      return IntStream.range(0, shards)
          .mapToObj(
              shard ->
                  new Block.Shelved(
                      parcels.get(shard), Ordering.pick(order.block.rows(), members[shard])))
          .collect(Collectors.toCollection(ArrayList::new));
    }

    @Override
    public String describe(List<Sorted> orders) {
      return "sort " + Words.count(orders.size(), "block") + " into shards";
    }
  }

  /**
   * Returns each curve's blocks for each shard, given the shards' rows and the cohort's for the
   * table's.
   */
  Map<String, List<List<Block.Shelved>>> sorted(int[][] shards, int[] rowOf) {
    int size = Arrays.stream(shards).mapToInt(rows -> rows.length).sum();
    int[] shardOf = new int[size];
    int[] placeOf = new int[size];
    for (int shard = 0; shard < shards.length; shard++) {
      for (int place = 0; place < shards[shard].length; place++) {
        shardOf[shards[shard][place]] = shard;
        placeOf[shards[shard][place]] = place;
      }
    }
    Map<String, List<List<Block.Shelved>>> sorted = new LinkedHashMap<>();
    blocks.forEach(
        (name, own) -> {
          List<List<Block.Shelved>> byShard =
              Stream.<List<Block.Shelved>>generate(ArrayList::new).limit(shards.length).toList();
          scheduler.each(
              new Sorting(shelf, shards.length),
              own.size(),
              b ->
                  new Sorted(
                      own.get(b).moved(row -> placeOf[rowOf[row]]),
                      Arrays.stream(own.get(b).rows())
                          .map(row -> row < 0 ? shards.length : shardOf[rowOf[row]])
                          .toArray()),
              (parts, b) ->
                  IntStream.range(0, shards.length)
                      .forEach(shard -> byShard.get(shard).add(parts.get(shard))));
          own.forEach(block -> shelf.remove(block.parcel()));
          sorted.put(name, byShard);
        });
    return sorted;
  }
}
