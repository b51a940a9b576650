package io.fregmice.message;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Counts events. A view made by {@link #in} or {@link #about} adds to the same counts. */
public final class Events implements Serializable {
  private static final long serialVersionUID = 1;

  private static final Comparator<Event> ORDER =
      Comparator.comparing(Event::severity)
          .thenComparing(Event::stage)
          .thenComparing(Event::group)
          .thenComparing(Event::variable)
          .thenComparing(event -> event.code().key())
          .thenComparing(Event::message);

  private final HashMap<Event, Long> counts;
  private final String stage;
  private final boolean comparison;
  private final String group;
  private final String variable;

  public Events() {
    this(new HashMap<>(), "", false, "", "");
  }

  @SuppressWarnings("NonApiType") // The field's type must be serializable.
  private Events(
      HashMap<Event, Long> counts,
      String stage,
      boolean comparison,
      String group,
      String variable) {
    this.counts = counts;
    this.stage = stage;
    this.comparison = comparison;
    this.group = group;
    this.variable = variable;
  }

  public Events in(String newStage) {
    return in(newStage, "");
  }

  public Events in(String newStage, String newGroup) {
    return new Events(counts, newStage, false, newGroup, "");
  }

  /** Returns the view for a method of comparison, whose sentences start with its name. */
  public Events inComparison(String method) {
    return new Events(counts, method, true, "", "");
  }

  public Events about(String newVariable) {
    return new Events(counts, stage, comparison, group, newVariable);
  }

  public void warn(EventCode code, String message) {
    add(new Event(Event.Severity.WARNING, stage, comparison, group, variable, code, message), 1);
  }

  public void notice(EventCode code, String message) {
    add(new Event(Event.Severity.NOTICE, stage, comparison, group, variable, code, message), 1);
  }

  public void add(Event event, long count) {
    counts.merge(event, count, Long::sum);
  }

  public void addAll(Events other) {
    other.counts.forEach(this::add);
  }

  /** Forgets the events of one kind. */
  public void forget(EventCode code) {
    counts.keySet().removeIf(event -> event.code() == code);
  }

  /** Forgets what was recorded after a copy was made. */
  public void resetTo(Events copy) {
    counts.clear();
    addAll(copy);
  }

  /** Returns each event with its count, warnings first. */
  public SortedMap<Event, Long> counts() {
    SortedMap<Event, Long> sorted = new TreeMap<>(ORDER);
    sorted.putAll(counts);
    return sorted;
  }

  public List<String> warnings() {
    return counts().keySet().stream().filter(Event::isWarning).map(Event::sentence).toList();
  }
}
