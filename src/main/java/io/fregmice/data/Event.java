package io.fregmice.data;

import java.io.Serializable;

/**
 * Something the user should be able to find out: a predictor dropped, a fallback, a warning.
 *
 * @param stage read, impute, pool, or the method being fitted
 * @param comparison whether that method is one that fregmice is compared with
 * @param code a stable name for scripts
 */
public record Event(
    Severity severity,
    String stage,
    boolean comparison,
    String group,
    String variable,
    String code,
    String message)
    implements Serializable {
  /** The code of an event whose message lists subjects' ids, which a report must not show. */
  public static final String UNKNOWN_IDS = "unknown-ids";

  /** The same for the event that lists the subjects in whom a variable is not constant. */
  public static final String NEARLY_CONSTANT = "nearly-constant";

  /** A notice is routine. A warning may change what the results mean, and fails --strict. */
  public enum Severity {
    WARNING,
    NOTICE
  }

  public boolean isWarning() {
    return severity == Severity.WARNING;
  }

  /** Returns the message with its group, and with its stage when that is a comparison. */
  public String sentence() {
    String where = group.isEmpty() ? "" : "[" + group + "] ";
    return (comparison ? "[" + stage + "] " : "") + where + message;
  }
}
