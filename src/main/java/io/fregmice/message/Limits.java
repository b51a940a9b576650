package io.fregmice.message;

import java.util.Locale;

/** Sizes far above real use, past which a job is refused before the memory is asked for. */
public final class Limits {
  public static final int GRID_POINTS = 20_000;
  public static final int LEVELS = 500;
  public static final int BASIS_FUNCTIONS = 500;
  public static final int COEFFICIENTS = 5_000;
  public static final int FORMULA_TERMS = 2_000;
  public static final int NESTING = 50;
  public static final int IMPUTATIONS = 10_000;
  public static final int SHARDS = 10_000;
  public static final int ITERATIONS = 10_000;
  public static final int COLUMNS = 100_000;
  public static final int CELL_CHARACTERS = 1_000_000;
  public static final int JOB_BYTES = 1_000_000;
  public static final int PREDICTIONS = 10_000;
  public static final int COMBINATIONS = 10_000;
  public static final int SETTINGS = 10_000;
  public static final int SURFACE_POINTS = 5_000_000;

  private Limits() {}

  /** Refuses a size past its limit. */
  public static void check(long size, long limit, String what, String remedy) {
    if (size > limit) {
      throw new InputException(
          what, String.format(Locale.ROOT, "%,d is past the limit of %,d", size, limit), remedy);
    }
  }

  /** Refuses work that needs more bytes than a heap has. */
  public static void checkMemory(double bytes, long heap, String what) {
    if (bytes > heap) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s needs about %,.0f MB of memory, and the limit here is %,d MB",
              what,
              bytes / (1 << 20),
              heap >> 20),
          "Give Java more (FREGMICE_MEMORY=8g; with spark-submit, --driver-memory and"
              + " --executor-memory), or use fewer subjects, grid points or basis functions.");
    }
  }
}
