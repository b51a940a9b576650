package io.fregmice.app;

import io.fregmice.files.folder.ResultFolder;
import io.fregmice.impute.Imputation;
import io.fregmice.message.Words;
import io.fregmice.pipeline.ShardListener;
import io.fregmice.pipeline.shard.Parcel;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;

/**
 * Saves each task of a sharded cohort as it ends, recalls those of earlier runs, and shows
 * progress.
 */
final class ShardWatcher implements ShardListener {
  private final ResultFolder folder;
  private final Progress progress;
  private final ObjIntConsumer<List<List<Parcel<Imputation>>>> store;
  private final Stopwatch watch = new Stopwatch();
  private final int shards;
  private int streams;
  private int fresh;
  private int computed;

  /** Takes what writes the imputations among the results. */
  ShardWatcher(
      ResultFolder folder,
      Progress progress,
      ObjIntConsumer<List<List<Parcel<Imputation>>>> store,
      int shards) {
    this.folder = folder;
    this.progress = progress;
    this.store = store;
    this.shards = shards;
  }

  private String name(int shard, int stream) {
    return "stream-" + stream + "-shard-" + (shard + 1) + "-of-" + shards;
  }

  @Override
  public Optional<Drawn> recall(int shard, int stream) {
    return folder.checkpoints().load(name(shard, stream), Drawn.class);
  }

  @Override
  public void starting(int left, int count) {
    fresh = left;
    computed = 0;
    streams = count;
    int done = shards * streams - fresh;
    if (done > 0) {
      progress.say(
          "Found "
              + done
              + " finished of "
              + shards * streams
              + " "
              + unit()
              + "; "
              + fresh
              + " to go.");
    }
    progress.update(unit(), done, (long) shards * streams, Double.NaN);
    watch.lap("start");
  }

  private String unit() {
    return "tasks (" + shards + " shards x " + Words.count(streams, "stream") + ")";
  }

  @Override
  public void finished(int shard, int stream, Drawn drawn) {
    folder.checkpoints().save(name(shard, stream), drawn);
    computed++;
    long all = (long) shards * streams;
    progress.update(
        unit(), all - fresh + computed, all, watch.elapsed() / computed * (fresh - computed));
  }

  @Override
  public void imputed(int done, List<List<Parcel<Imputation>>> imputations) {
    store.accept(imputations, done);
    watch.lap("impute");
  }

  @Override
  public void fitted(int done, int all) {
    progress.update("fits", done, all, watch.elapsed() / done * (all - done));
  }
}
