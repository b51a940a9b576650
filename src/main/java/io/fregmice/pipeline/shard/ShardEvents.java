package io.fregmice.pipeline.shard;

import io.fregmice.message.Event;
import io.fregmice.message.Events;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Joins what shards have recorded. Their words differ in their counts, so each kind is told once.
 */
public final class ShardEvents {
  private ShardEvents() {}

  private static List<Object> kind(Event event) {
    return List.of(event.severity(), event.stage(), event.group(), event.variable(), event.code());
  }

  /**
   * Adds each kind in the words of the first shard that has it, and counts the same words
   * elsewhere.
   */
  public static void addFirstOfEach(List<Events> byShard, Events events) {
    Map<List<Object>, Integer> first = new HashMap<>();
    Set<Event> told = new HashSet<>();
    for (int shard = 0; shard < byShard.size(); shard++) {
      int own = shard;
      byShard
          .get(shard)
          .counts()
          .forEach(
              (event, count) -> {
                if (first.computeIfAbsent(kind(event), unused -> own) == own
                    || told.contains(event)) {
                  told.add(event);
                  events.add(counted(event, "one shard"), count);
                }
              });
    }
  }

  /** Adds the warnings that most shards have, and that the whole cohort does not. */
  public static void addCommonWarnings(List<Events> byShard, Events events) {
    Set<List<Object>> known =
        events.counts().keySet().stream().map(ShardEvents::kind).collect(Collectors.toSet());
    Map<List<Object>, List<Event>> byKind = new LinkedHashMap<>();
    byShard.stream()
        .flatMap(own -> own.counts().keySet().stream())
        .filter(event -> event.isWarning() && !known.contains(kind(event)))
        .forEach(
            event -> byKind.computeIfAbsent(kind(event), unused -> new ArrayList<>()).add(event));
    byKind.values().stream()
        .filter(same -> 2 * same.size() > byShard.size())
        .forEach(
            same ->
                events.add(
                    worded(
                        same.get(0),
                        "In most shards: " + same.get(0).message() + " Or lower impute.shards."),
                    1));
  }

  /** Returns an event that says where its numbers come from, if it has any. */
  public static Event counted(Event event, String where) {
    return event.message().matches("(?s).*\\b\\d+%? (of )?\\p{L}.*")
        ? worded(event, event.message() + " (Counted in " + where + ".)")
        : event;
  }

  private static Event worded(Event event, String message) {
    return new Event(
        event.severity(),
        event.stage(),
        event.comparison(),
        event.group(),
        event.variable(),
        event.code(),
        message);
  }
}
