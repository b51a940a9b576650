package io.fregmice.job;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a map that keeps its order, for JSON and YAML. */
public final class Tree {
  private Tree() {}

  /** Takes keys and values in turn, and leaves out the keys whose value is null. */
  public static Map<String, Object> of(@Nullable Object... keysAndValues) {
    Map<String, Object> tree = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      Object value = keysAndValues[i + 1];
      if (value != null) {
        tree.put(String.valueOf(keysAndValues[i]), value);
      }
    }
    return tree;
  }

  /** Returns a number, or null in place of an infinite one. */
  public static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
