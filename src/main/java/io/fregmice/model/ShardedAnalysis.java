package io.fregmice.model;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.Events;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.likelihood.Design;
import io.fregmice.model.likelihood.FollowUp;
import io.fregmice.model.likelihood.Pieces;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.means.CompletedRows;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits one analysis model to all the rows of a cohort whose shards are read one at a time. A fit
 * keeps each row's design and structure. It sums whatever runs along a curve in passes over the
 * shards, so it is the fit of the whole cohort, but for rounding. It may be shared between threads.
 */
public final class ShardedAnalysis {
  private final Layout layout;
  private final Structure structure;
  private final double[] status;
  private final int[][] rows;
  private final Cohort sample;
  private final Designer designer;
  private @Nullable List<double[][]> components;

  /**
   * Takes the whole cohort's structure and {@link Sample#status}.
   *
   * @param rows each shard's places in the cohort, in increasing order
   * @param sample the rows from which any principal components are found
   */
  public ShardedAnalysis(
      Layout layout, Structure structure, double[] status, int[][] rows, Cohort sample) {
    this.layout = layout;
    this.structure = structure;
    this.status = status;
    this.rows = rows;
    this.sample = sample;
    designer = new Designer(layout, sample);
  }

  /** Whether a model can be fitted so. A mixed one would need a concurrent curve whole. */
  public static boolean serves(Formula formula) {
    return formula.random().isEmpty()
        || formula.predictors().stream().noneMatch(name -> formula.is(Call.Kind.CONCURRENT, name));
  }

  private synchronized List<double[][]> components() {
    if (components == null) {
      components =
          layout.blocks().stream().map(block -> block.components(sample.domain())).toList();
    }
    return components;
  }

  /**
   * Fits those of the analysed rows that are wanted. They have no gaps in the shards that it is
   * given.
   */
  public AnalysisFit fit(IntFunction<Cohort> shards, IntPredicate wanted, Events events) {
    int[] rowIds =
        Tabulate.where(structure.size(), row -> structure.isAnalysed(row) && wanted.test(row));
    Pass pass = new Pass(shards, rowIds);
    return Analysis.fit(
        layout,
        new Cohort(pass.slopes, structure),
        rowIds,
        pass::gathered,
        pass,
        this::components,
        events);
  }

  /** The shards as pieces of one sample. */
  private final class Pass implements Pieces, CompletedRows {
    private final IntFunction<Cohort> shards;
    private final int[] rowIds;

    /** Filled in by {@link #gathered}. */
    private final List<Column> slopes;

    Pass(IntFunction<Cohort> shards, int[] rowIds) {
      this.shards = shards;
      this.rowIds = rowIds;
      slopes =
          layout.randomSlopes().stream()
              .map(name -> new Column(sample.variable(name), new double[structure.size()][]))
              .toList();
    }

    @Override
    public int points() {
      return layout.basis().points();
    }

    @Override
    public void forEach(BiConsumer<Sample, int[]> sink) {
      forEachShard(
          (piece, shard) ->
              sink.accept(
                  piece
                      .designer()
                      .analysed(
                          piece.data(), piece.rowIds(), Matrices.entries(status, rows[shard])),
                  piece.places()));
    }

    @Override
    public void forEachPiece(Consumer<CompletedRows.Piece> sink) {
      forEachShard((piece, shard) -> sink.accept(piece));
    }

    private void forEachShard(ObjIntConsumer<CompletedRows.Piece> sink) {
      for (int shard = 0; shard < rows.length; shard++) {
        int[] all =
            Arrays.stream(rows[shard]).map(row -> Arrays.binarySearch(rowIds, row)).toArray();
        int[] own = Tabulate.where(all.length, i -> all[i] >= 0);
        if (own.length > 0) {
          Cohort data = shards.apply(shard);
          int[] places = rows[shard];
          slopes.forEach(whole -> place(whole.rows(), places, data.column(whole.name()).rows()));
          sink.accept(
              new CompletedRows.Piece(designer.fork(), data, own, Ordering.pick(all, own)), shard);
        }
        if (Thread.currentThread().isInterrupted()) {
          throw new CancellationException("the fit was cancelled");
        }
      }
    }

    /** Returns the whole design, with the responses too if they are scalars. */
    Sample gathered() {
      int held = layout.response().isCurve() ? 0 : rowIds.length;
      boolean projected = layout.responseModel().isLeastSquares();
      Design design =
          new Design(new double[rowIds.length][], new TreeMap<>()).in(layout.equations());
      FollowUp followUp = FollowUp.of(Matrices.entries(status, rowIds));
      layout.varying().keySet().forEach(column -> design.alongGrid().put(column, new double[0][]));
      double[][] responses = new double[held][];
      double[][] offsets = projected || layout.offsets().isEmpty() ? null : new double[held][];
      Sample.Projected projection =
          new Sample.Projected(layout.responseLevel(), new double[held][], new double[held]);
      forEach(
          (piece, places) -> {
            place(design.matrix(), places, piece.matrix());
            for (int i = 0; i < places.length; i++) {
              followUp.entry()[places[i]] = piece.followUp().entry()[i];
              followUp.stratum()[places[i]] = piece.followUp().stratum()[i];
            }
            if (held > 0) {
              place(responses, places, piece.responses());
            }
            if (held > 0 && offsets != null) {
              place(offsets, places, requireNonNull(piece.offsets()));
            }
            if (held > 0 && projected) {
              place(projection.coordinates(), places, piece.projection().coordinates());
              IntStream.range(0, places.length)
                  .forEach(i -> projection.squares()[places[i]] = piece.projection().squares()[i]);
            }
          });
      double[] counts = Matrices.filled(rowIds.length, 1);
      return new Sample(
          design,
          counts,
          counts,
          responses,
          followUp,
          offsets,
          projected ? projection : null,
          null,
          held > 0 ? null : this);
    }
  }

  private static void place(double[][] all, int[] places, double[][] rows) {
    IntStream.range(0, places.length).forEach(i -> all[places[i]] = rows[i]);
  }
}
