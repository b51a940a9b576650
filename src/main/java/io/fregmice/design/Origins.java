package io.fregmice.design;

import java.io.Serializable;
import java.util.Map;

/**
 * What is subtracted from numeric scalars.
 *
 * @param centers what the user asked for
 * @param shifts what is subtracted besides, for accuracy, and undone in the reported terms
 */
public record Origins(Map<String, Double> centers, Map<String, Double> shifts)
    implements Serializable {
  public double of(String variable) {
    return centers.getOrDefault(variable, 0.0) + shifts.getOrDefault(variable, 0.0);
  }
}
