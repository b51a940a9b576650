package io.fregmice.study;

import static java.util.Objects.requireNonNull;

import io.fregmice.math.probability.Moments;
import io.fregmice.message.Events;
import io.fregmice.pipeline.Estimator;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The running results of one setting. Replicates enter in order, so batching cannot change a digit.
 */
@SuppressWarnings("serial") // The collections are serializable.
public final class Performance implements Serializable {
  private static final long serialVersionUID = 1;

  /** A row of the table of replicates. */
  public record Entry(int replicate, Replicate.Key key, Measures.Summary summary)
      implements Serializable {}

  private final List<Setting.Truth> truths;
  private final double level;
  private final Map<Replicate.Key, Measures> measures = new LinkedHashMap<>();
  private final Moments missing;
  private final Events events = new Events();
  private final Map<Estimator, Integer> rejections = new EnumMap<>(Estimator.class);
  private int replicates;

  public Performance(Setting setting, List<Setting.Truth> truths) {
    this.truths = truths;
    level = setting.level();
    missing = new Moments(setting.incomplete().size() + 1);
    for (Estimator method : setting.methods()) {
      for (String bands : Setting.BANDS) {
        for (int j = 0; j < truths.size(); j++) {
          measures.put(
              new Replicate.Key(method, bands, j), new Measures(truths.get(j).values().length));
        }
      }
    }
  }

  /** Takes in the next replicate, and returns its rows. */
  public List<Entry> add(Replicate replicate) {
    replicates++;
    replicate.rejecting().forEach(method -> rejections.merge(method, 1, Integer::sum));
    missing.add(replicate.missing());
    List<Entry> entries = new ArrayList<>();
    for (Replicate.Outcome outcome : replicate.outcomes()) {
      Measures.Summary summary =
          requireNonNull(measures.get(outcome.key()))
              .add(outcome, truths.get(outcome.key().term()).values(), level);
      entries.add(new Entry(replicate.number(), outcome.key(), summary));
    }
    return entries;
  }

  public int replicates() {
    return replicates;
  }

  public List<Setting.Truth> truths() {
    return truths;
  }

  public Map<Replicate.Key, Measures> measures() {
    return Collections.unmodifiableMap(measures);
  }

  /**
   * Returns the realised shares of subjects with gaps, as {@link Replicate#missing} orders them.
   */
  public Moments missing() {
    return missing;
  }

  public Events events() {
    return events;
  }

  /** Returns the number of fits, one per replicate and method, that failed. */
  public int failures() {
    return measures.entrySet().stream()
        .filter(
            entry ->
                entry.getKey().term() == 0 && entry.getKey().bands().equals(Setting.BANDS.get(0)))
        .mapToInt(entry -> replicates - entry.getValue().replicates())
        .sum();
  }

  /** Returns the share of all replicates in which a method rejected the setting's hypothesis. */
  public Measures.Value power(Estimator method) {
    double share = (double) rejections.getOrDefault(method, 0) / replicates;
    return new Measures.Value(share, Math.sqrt(share * (1 - share) / replicates));
  }
}
