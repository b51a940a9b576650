package io.fregmice.model.formula;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Tabulate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A function in a formula. Its values are a variable of their own, under the name that R gives it.
 *
 * @param argument what its values are computed from
 * @param status a survival time's, else null
 * @param entry the time from which a row is at risk, if that is not the start; else null
 * @param size a smooth's number of splines
 * @param scaled a scale's values, with the centre and SD of a whole cohort, for use in its parts
 */
public record Call(
    Kind kind,
    Definition argument,
    @Nullable Definition status,
    @Nullable Definition entry,
    int size,
    @Nullable Definition scaled)
    implements Serializable {
  static final int SPLINES = 10;

  public Call(Kind kind, Definition argument, @Nullable Definition status, int size) {
    this(kind, argument, status, null, size, null);
  }

  /** What a model does with the argument. */
  public enum Kind {
    PLAIN,
    SCALE,
    FACTOR,
    SMOOTH,
    OFFSET,
    CONCURRENT,
    SURVIVAL,
    /** A factor, each of whose levels has a baseline hazard of its own. */
    STRATA
  }

  /** Returns the concurrent term of a curve, under its name. */
  public static Map.Entry<String, Call> concurrent(String curve) {
    return Map.entry(
        "concurrent(" + curve + ")",
        new Call(
            Kind.CONCURRENT,
            new Definition(
                curve,
                List.of(new Definition.Use(curve, Definition.Summary.VALUE)),
                new Expression.Slot(0)),
            null,
            0));
  }

  public List<String> variables() {
    return Stream.of(argument, status, entry)
        .filter(Objects::nonNull)
        .flatMap(part -> part.variables().stream())
        .distinct()
        .toList();
  }

  /** Whether it turns its argument into a factor. */
  public boolean makesLevels() {
    return kind == Kind.FACTOR || kind == Kind.STRATA;
  }

  /** Whether it only restates one variable, so that a model with either allows for both. */
  public boolean restates() {
    return kind != Kind.SMOOTH
        && argument.uses().size() == 1
        && argument.uses().get(0).summary() == Definition.Summary.VALUE
        && argument.weights().isPresent();
  }

  Call renamed(UnaryOperator<String> rename) {
    return new Call(
        kind,
        argument.renamed(rename),
        status == null ? null : status.renamed(rename),
        entry == null ? null : entry.renamed(rename),
        size,
        null);
  }

  /** Returns it as a formula writes it. */
  String written(String name) {
    return kind == Kind.SMOOTH && size != SPLINES
        ? name.substring(0, name.length() - 1) + ", k = " + size + ")"
        : name;
  }

  /**
   * Returns 1 for each row that ends in the event, and 0 for one that is censored. Of two values or
   * levels, the event is the second, as in R.
   */
  public double[] events(Cohort data) {
    Definition of = requireNonNull(status);
    double[] values = Tabulate.values(data.size(), row -> of.at(data, row, 1)[0]);
    double event = Arrays.stream(values).anyMatch(value -> value == 2) ? 2 : 1;
    return Arrays.stream(values)
        .map(value -> value == event ? 1 : value == event - 1 ? 0 : Double.NaN)
        .toArray();
  }

  /** Returns each row's time of entry; −∞ if all are at risk from the start. */
  public double[] entries(Cohort data, int[] rowIds) {
    Definition of = entry;
    return Tabulate.values(
        rowIds, row -> of == null ? Double.NEGATIVE_INFINITY : of.at(data, row, 1)[0]);
  }
}
