package io.fregmice.message;

import java.util.stream.Stream;

/**
 * The kinds of event. Their keys, such as not-mixed, stand in stored results, so none is ever
 * removed.
 */
public enum EventCode {
  // Reading
  ABSENT_VISITS,
  BINNED,
  CLOCK_TIMES,
  COLUMNS_IN_SOME_PARTS,
  COLUMNS_LEFT_OUT,
  CURVE_NAMED,
  DATE_ORDER,
  DERIVE_LOOSE,
  DERIVE_MISMATCH,
  DESCENDING_GRID,
  ENCODING,
  ERROR_CELLS,
  FLAG_UNUSED,
  GRID_CHOSEN,
  HOUR_OF_DAY,
  LETTERED_MISSING,
  LEVELS_MERGED,
  LEVEL_UNUSED,
  LIKELY_MISSING_CODE,
  LIKELY_TYPO,
  LONE_PSU,
  LONG_LAYOUT,
  MAYBE_CLOCK_TIMES,
  MINUS_RESTORED,
  MISSING_CODE,
  MISSING_WHEN,
  NAME_MATCHED,
  NEARLY_CONSTANT,
  NOT_A_PART,
  OUTSIDE_GRID,
  OUT_OF_BOUNDS,
  REFUSED,
  REPEATED_SUBJECTS,
  ROW_NAMES,
  SHEET,
  STACKED_HEADER,
  STRAY_COLUMN,
  SUBFOLDER,
  SUBJECT_LEVEL,
  SUBJECT_LEVEL_GUESSED,
  SUMMARY_ROWS,
  TITLE_LINES,
  UNEVEN_VISITS,
  UNITS_ROW,
  UNKNOWN_IDS,
  UNUSABLE,

  // Imputing
  CEILING,
  CHECK_COVER,
  CHECK_EXTREME,
  CHECK_OUTSIDE,
  CLAMPED,
  CONSTANT,
  CONSTANT_POINTS,
  CONVERGENCE_UNJUDGED,
  COVARIANCE_SHRUNK,
  DERIVED_OUT_OF_RANGE,
  DRIFT,
  EMPTY_SUBJECT,
  EXACT_RELATION,
  EXTRAPOLATION,
  FEW_ITERATIONS,
  FEW_OBSERVED,
  FEW_OBSERVED_CLUSTERS,
  FORMULA_CHANGED,
  LEVEL_ABSENT,
  MEAN_CAPPED,
  NOT_MIXED,
  NOT_SETTLED,
  ONE_GAP,
  ONE_ITERATION,
  RESAMPLE_SOFTENED,
  SAMPLER_STUCK,
  SEARCH_SKIPPED,
  SHAPE_IGNORED,
  SHARDED,
  SHARDS_FEWER,
  SHARDS_ON_DRIVER,
  SHARDS_SMALL,
  SHARDS_THIN,
  SHIFT_ON_BOUND,
  SUBJECTS_SPLIT,
  TERM_LEFT_OUT,

  // Fitting and pooling
  ADAPTED,
  COMPARISON_SKIPPED,
  CROSSED_TERMS,
  DF_APPROXIMATED,
  FAR_FROM_ZERO,
  FEW_CLUSTERS,
  FIT_STALLED,
  LOW_RANK,
  MODEL_REDUCED,
  NATIVE_THREADS,
  NOTHING_MISSING,
  NOT_ADAPTED,
  NO_EVENTS,
  NO_NATIVE_LIBRARY,
  ONE_IMPUTATION,
  PREDICTOR_DROPPED,
  RESPONSE_REPEATED,
  SEPARATION,
  SETTING_DROPPED,
  SMOOTHING_UNIDENTIFIED,
  SMOOTHING_UNSETTLED,
  TEST_SKIPPED,
  TOO_SHARP,
  VARIANCES_UNSETTLED,
  VARIANCE_ZERO,
  WEAK_TEST,
  WIDER_THAN_CASES,
  WINDOW_SKIPPED;

  public String key() {
    return Words.key(this);
  }

  /** Takes a key, and the file that it stands in. */
  public static EventCode of(String key, String place) {
    return Stream.of(values())
        .filter(code -> code.key().equals(key))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    place,
                    Words.quote(key) + " is not an event that this version knows",
                    "Use the version that wrote it, or a later one."));
  }
}
