package io.fregmice.data;

/** The job, data or arguments are at fault. The message names the place and a remedy. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Returns the same error with its place in front. */
  public InputException at(String place) {
    return new InputException(place + ": " + getMessage(), this);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
