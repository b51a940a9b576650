package io.fregmice.message;

/** What is done about something that the data show, and that the job did not state. */
public enum Automation {
  /** The models are changed to suit it. */
  ACT,
  /** They stay as they are, which the job implies but does not say. */
  WARN,
  /** They stay as they are, which the job says. */
  NOTICE,
  /** Nobody looks. */
  IGNORE;

  /** Returns what a simulation does, whose replicates have no use for advice. */
  public Automation withoutAdvice() {
    return this == ACT ? ACT : IGNORE;
  }

  /** Records a finding that was not acted on. */
  public void record(Events events, EventCode code, String message) {
    if (this == NOTICE) {
      events.notice(code, message);
    } else {
      events.warn(code, message);
    }
  }
}
