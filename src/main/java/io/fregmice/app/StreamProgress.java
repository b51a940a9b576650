package io.fregmice.app;

import io.fregmice.message.Words;
import io.fregmice.pipeline.StreamListener;
import io.fregmice.pipeline.StreamResult;
import io.fregmice.pipeline.scheduler.Scheduler;
import java.util.List;
import java.util.Set;

/** Says how many streams are done, and how long the rest should take. */
final class StreamProgress implements StreamListener {
  private final Progress progress;
  private final Scheduler scheduler;
  private final Stopwatch watch = new Stopwatch();
  private Set<Integer> fresh = Set.of();
  private int count;
  private int computed;

  StreamProgress(Progress progress, Scheduler scheduler) {
    this.progress = progress;
    this.scheduler = scheduler;
  }

  @Override
  public void starting(List<Integer> streams, int all) {
    fresh = Set.copyOf(streams);
    // Under impute.m: auto, an earlier batch may have come before.
    int earlier = count;
    count = all;
    computed = 0;
    int done = count - fresh.size();
    if (done > earlier) {
      progress.say(
          "Found "
              + Words.count(done - earlier, "finished stream")
              + "; "
              + fresh.size()
              + " to go.");
    }
    progress.update("streams", done, count, Double.NaN);
    if (!fresh.isEmpty()) {
      // Asking starts the scheduler, which is no part of a stream's time.
      scheduler.slots();
    }
    watch.lap("start");
  }

  @Override
  public void finished(int stream, StreamResult result) {
    if (fresh.contains(stream)) {
      computed++;
      // Streams end a wave at a time, so the time left is counted in waves.
      double slots = scheduler.slots();
      double waves = Math.ceil(computed / slots);
      progress.update(
          "streams",
          (long) count - fresh.size() + computed,
          count,
          watch.elapsed() / waves * (Math.ceil(fresh.size() / slots) - waves));
    }
  }
}
