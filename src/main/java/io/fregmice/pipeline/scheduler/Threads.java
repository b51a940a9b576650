package io.fregmice.pipeline.scheduler;

import io.fregmice.Results;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** Runs tasks on threads of this process, which share the work and serialise nothing. */
public record Threads(int slots) implements Scheduler {
  /** With so many tasks for each thread, none is idle while the caller saves. */
  private static final int DEPTH = 3;

  public static Threads onAllCores() {
    return new Threads(Runtime.getRuntime().availableProcessors());
  }

  @Override
  public <I extends Serializable, O extends Serializable> Results<O> run(
      Work<I, O> work, Supplier<Optional<I>> inputs) {
    ExecutorService pool = Executors.newFixedThreadPool(slots, Threads::daemon);
    Deque<Future<O>> waiting = new ArrayDeque<>();
    return new Results<>() {
      @Override
      public Optional<O> next() {
        refill();
        if (waiting.isEmpty()) {
          return Optional.empty();
        }
        O output = await(waiting.remove());
        refill();
        return Optional.of(output);
      }

      private void refill() {
        while (waiting.size() < DEPTH * slots) {
          Optional<I> input = inputs.get();
          if (input.isEmpty()) {
            return;
          }
          waiting.add(pool.submit(() -> work.apply(input.get())));
        }
      }

      @Override
      public void close() {
        pool.shutdownNow();
      }
    };
  }

  private static Thread daemon(Runnable tasks) {
    Thread thread = new Thread(tasks, "fregmice-task");
    thread.setDaemon(true);
    return thread;
  }

  private static <O> O await(Future<O> task) {
    try {
      return task.get();
    } catch (InterruptedException e) {
      task.cancel(true);
      Thread.currentThread().interrupt();
      throw new CancellationException("the run was interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof InputException mistake) {
        throw mistake;
      }
      if (e.getCause() instanceof UncheckedIOException failure) {
        throw failure;
      }
      throw new IllegalStateException("a task could not finish", e.getCause());
    }
  }

  @Override
  public void requireMemory(double sharedBytes, double bytesPerTask) {
    Limits.checkMemory(
        sharedBytes + slots * bytesPerTask,
        Runtime.getRuntime().maxMemory(),
        "This job on " + Words.count(slots, "core"));
  }

  @Override
  public Map<String, String> describe() {
    return Map.of("master", "threads[" + slots + "]");
  }
}
