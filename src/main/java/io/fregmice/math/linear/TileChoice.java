package io.fregmice.math.linear;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Chooses a process's tiles. Vector tiles crawl until the JIT has compiled them, so work starts on
 * plain ones. Once there has been enough of it, another thread warms the vector tiles and puts them
 * in place. Both give the same digits, so the moment of the change cannot be seen in a result.
 */
final class TileChoice {
  private static final String MODULE = "jdk.incubator.vector";

  /** Multiplications over which vector tiles would have saved the cost of their warm-up. */
  private static final long WORTH_WARMING = 10_000_000_000L;

  /** A Java that has not made them fast after so many trials never will. */
  private static final int MOST_TRIALS = 2000;

  private static final long PAUSE_NANOS = 5_000_000;
  private static final int TRIAL_SIZE = 40;

  private static final Tiles PLAIN = new PlainTiles();
  private static final AtomicBoolean warming = new AtomicBoolean();
  private static volatile Tiles current = PLAIN;

  /** Threads may lose each other's additions, which only delays the warm-up. */
  private static long done;

  private TileChoice() {}

  /** Returns the tiles for work of so many multiplications. */
  static Tiles forWork(long multiplications) {
    if (done < WORTH_WARMING) {
      done += multiplications;
      if (done >= WORTH_WARMING && !warming.getAndSet(true)) {
        Thread thread =
            new Thread(() -> vectors().ifPresent(TileChoice::adopt), "fregmice-vector-warm-up");
        thread.setDaemon(true);
        thread.start();
      }
    }
    return current;
  }

  /** Returns the vector tiles, if this Java and its processor can run them. */
  static Optional<Tiles> vectors() {
    try {
      if (!MultiplyAdd.isFused()) {
        return Optional.empty();
      }
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        // Named on the command line, the module would print a warning and slow every start.
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      return Optional.of(
          Class.forName(Tiles.class.getPackageName() + ".VectorTiles")
              .asSubclass(Tiles.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | LinkageError absent) {
      return Optional.empty();
    }
  }

  /** Puts tiles in place, and returns those that were. */
  static Tiles replace(Tiles tiles) {
    Tiles before = current;
    current = tiles;
    return before;
  }

  private static void adopt(Tiles vectors) {
    double[][] sum = Matrices.zeros(TRIAL_SIZE, TRIAL_SIZE);
    double[][] rows = Matrices.zeros(TRIAL_SIZE, TRIAL_SIZE);
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      if (nanosOf(vectors, sum, rows) < nanosOf(PLAIN, sum, rows)) {
        replace(vectors);
        return;
      }
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }

  /** Takes every branch, since one that the JIT has not seen would make it start again. */
  private static long nanosOf(Tiles tiles, double[][] sum, double[][] rows) {
    long start = System.nanoTime();
    for (int width = 1; width < TRIAL_SIZE; width += 2) {
      int to = 7 * width % 17;
      tiles.addRow(sum[0], rows[0], rows, 0, to, width);
      tiles.addRows(sum, 0, 1 + to % Tiles.ROWS, rows, 0, rows, 0, to, width);
    }
    return System.nanoTime() - start;
  }
}
