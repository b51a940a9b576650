package io.fregmice.impute;

/** Whose a variable is, where subjects have several rows. */
public enum Level {
  SUBJECT,
  VISIT
}
