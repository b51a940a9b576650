package io.fregmice.app;

import io.fregmice.files.Fingerprint;
import io.fregmice.files.folder.Checkpoints;
import io.fregmice.pipeline.sensitivity.Ledger;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.Stream;

/** The finished work of a sensitivity analysis or of folds, among a folder's checkpoints. */
record SavedLedger(Checkpoints checkpoints) implements Ledger {
  private static String name(String key) {
    return "shifted-" + Fingerprint.of(Stream.of(key)).substring(0, 32);
  }

  @Override
  public void save(String key, Serializable value) {
    checkpoints.save(name(key), value);
  }

  @Override
  public <T> Optional<T> load(String key, Class<T> type) {
    return checkpoints.load(name(key), type);
  }

  @Override
  public void delete(String key) {
    checkpoints.delete(name(key));
  }
}
