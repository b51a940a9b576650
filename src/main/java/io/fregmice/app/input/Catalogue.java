package io.fregmice.app.input;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.DataChoice;
import io.fregmice.app.job.GridChoice;
import io.fregmice.app.job.Job;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.impute.derived.Derived;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds where in a header each variable of a job is. */
final class Catalogue {
  /**
   * The name of an undeclared curve whose columns are bare numbers, where nothing else names it.
   */
  private static final String UNNAMED = "curve";

  private static final int SURELY_A_CURVE = 20;

  /**
   * A variable's name as the data spell it, and its place: a column, a wide curve, or a long file.
   *
   * @param column −1 for a curve
   */
  record Entry(String name, int column, @Nullable WideCurve wide, @Nullable CurveChoice declared) {
    IntStream columns() {
      return wide != null
          ? Arrays.stream(wide.columns())
          : IntStream.of(column).filter(c -> c >= 0);
    }
  }

  private final Rows table;
  private final List<String> header;
  private final String source;
  private final DataChoice data;
  private final List<String> stems;

  Catalogue(Rows table, DataChoice data) {
    this.table = table;
    header = table.header();
    source = table.source();
    this.data = data;
    stems = WideCurve.discover(header);
  }

  /** Returns the entry of each of a job's variables that is not computed. */
  Map<String, Entry> require(Job job, Events events) {
    Derived derived = job.impute().settings().derived();
    requireParts(derived);
    return require(
        job.names().stream().filter(name -> !derived.has(name) || find(name).isPresent()).toList(),
        events);
  }

  /** Returns a job with its names spelled as its entries spell them. */
  static Job spelled(Job job, Map<String, Entry> entries) {
    return job.renamed(
        name ->
            Optional.ofNullable(entries.get(name))
                .map(Entry::name)
                .or(
                    () ->
                        entries.values().stream()
                            .map(Entry::name)
                            .filter(name::equalsIgnoreCase)
                            .findFirst())
                .orElse(name));
  }

  private void requireParts(Derived derived) {
    derived
        .definitions()
        .forEach(
            (name, definition) -> {
              for (String part : definition.variables()) {
                if (!derived.has(part) && find(part).isEmpty()) {
                  throw new InputException(
                      "variables." + Words.printable(name) + ".derive",
                      source + " has no column or curve " + Words.quote(part),
                      Words.suggest(part, names()));
                }
              }
            });
  }

  /** One unknown name may claim a curve of bare numbers. */
  Map<String, Entry> require(List<String> names, Events events) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    names.forEach(name -> find(name).ifPresent(entry -> entries.put(name, entry)));
    List<String> unknown = names.stream().filter(name -> !entries.containsKey(name)).toList();
    Set<Integer> taken =
        entries.values().stream().flatMapToInt(Entry::columns).boxed().collect(Collectors.toSet());
    for (String name : unknown) {
      String advice = Words.suggest(name, names());
      Optional<WideCurve> bare =
          Stream.of("", "X")
              .filter(stems::contains)
              .flatMap(stem -> wide(stem, name, null, WideCurve.FEWEST).stream())
              .filter(curve -> !taken.contains(curve.columns()[0]))
              .findFirst();
      if (bare.isEmpty() || unknown.size() > 1 || (advice.startsWith("Did") && name.length() > 2)) {
        throw new InputException(
            source,
            "there is no column or curve " + Words.quote(name),
            advice
                + (bare.isPresent()
                    ? " To name the numbered columns, use data.curves." + name + ".columns."
                    : ""));
      }
      events
          .about(name)
          .notice(
              EventCode.CURVE_NAMED,
              "The numbered columns from "
                  + Words.quote(header.get(bare.get().columns()[0]))
                  + " on were taken as the curve "
                  + name
                  + ".");
      entries.put(name, new Entry(name, -1, bare.get(), null));
    }
    entries.forEach(
        (name, entry) -> {
          if (!entry.name.equals(name)) {
            events
                .about(entry.name)
                .notice(
                    EventCode.NAME_MATCHED,
                    Words.quote(name)
                        + " was matched to "
                        + Words.quote(entry.name)
                        + ", which differs only by case.");
          }
        });
    return entries;
  }

  Optional<Entry> find(String name) {
    for (Map.Entry<String, CurveChoice> curve : data.curves().entrySet()) {
      if (curve.getKey().equals(name)
          || (curve.getKey().equalsIgnoreCase(name)
              && !header.contains(name)
              && !data.curves().containsKey(name))) {
        return Optional.of(declared(curve.getKey(), curve.getValue()));
      }
    }
    int column =
        header.contains(name) || !stems.contains(name) ? Table.find(header, name, source) : -1;
    if (column >= 0) {
      return Optional.of(new Entry(header.get(column), column, null, null));
    }
    String spelled =
        stems.contains(name)
            ? name
            : stems.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
    return wide(spelled, spelled, null, WideCurve.FEWEST)
        .or(() -> name.equals(UNNAMED) ? wide("", name, null, WideCurve.FEWEST) : Optional.empty())
        .map(curve -> new Entry(spelled, -1, curve, null));
  }

  private Entry declared(String name, CurveChoice choice) {
    if (choice.file() != null) {
      return new Entry(name, -1, null, choice);
    }
    if (!choice.columns().isEmpty()) {
      return new Entry(
          name,
          -1,
          inFile(() -> WideCurve.declared(name, choice.columns(), table, choice.grid())),
          choice);
    }
    return new Entry(
        name,
        -1,
        wide(name, name, choice.grid(), 1)
            .orElseThrow(
                () ->
                    new InputException(
                        source,
                        "no columns are named like " + name + "_1, " + name + "_2",
                        "Name them in data.curves." + name + ".columns.")),
        choice);
  }

  private Optional<WideCurve> wide(
      String stem, String name, @Nullable GridChoice grid, int fewest) {
    return inFile(() -> WideCurve.find(stem, name, table, grid, fewest));
  }

  private <T> T inFile(Supplier<T> find) {
    try {
      return find.get();
    } catch (InputException e) {
      throw e.getMessage().startsWith(source) ? e : e.at(source);
    }
  }

  /** Returns the columns that are in no curve, whether or not it is among a job's entries. */
  int[] scalarColumns(Collection<Entry> used, Job job) {
    BitSet inCurves = new BitSet();
    used.stream()
        .filter(entry -> entry.column < 0)
        .flatMapToInt(Entry::columns)
        .forEach(inCurves::set);
    // Where a few columns are named alike, they may be scalars all the same.
    stems.stream()
        .map(
            stem ->
                Tabulate.where(
                    header.size(),
                    c -> WideCurve.stem(header.get(c)).filter(stem::equals).isPresent()))
        .filter(columns -> columns.length >= SURELY_A_CURVE)
        .flatMapToInt(Arrays::stream)
        .forEach(inCurves::set);
    Stream.of(
            used.stream().map(Entry::name),
            data.id().stream(),
            data.sampling().labelled().keySet().stream(),
            Stream.of(data.sampling().weights(), data.visit()).filter(Objects::nonNull),
            Stream.ofNullable(job.analysis().subset())
                .flatMap(subset -> subset.variables().stream()),
            job.variables().values().stream()
                .flatMap(
                    variable ->
                        Stream.concat(
                            variable.missingWhen().keySet().stream(),
                            variable.statedBlanks().columns().stream())))
        .flatMap(names -> names)
        .mapToInt(name -> Table.find(header, name, source))
        .filter(column -> column >= 0)
        .forEach(inCurves::clear);
    return Tabulate.where(header.size(), c -> !inCurves.get(c));
  }

  /** Returns the names of all variables: the scalars in the file's order, then the curves. */
  List<String> names() {
    Set<String> curves = new LinkedHashSet<>(data.curves().keySet());
    Set<Integer> inCurves = new HashSet<>();
    for (String name :
        Stream.concat(curves.stream(), stems.stream().map(stem -> stem.isEmpty() ? UNNAMED : stem))
            .toList()) {
      try {
        List<Integer> columns =
            find(name).filter(entry -> entry.column < 0).stream()
                .flatMapToInt(Entry::columns)
                .boxed()
                .toList();
        if (inCurves.addAll(columns)) {
          curves.add(name);
        }
      } catch (InputException e) {
        // It is listed all the same, and says what is wrong if it is asked for.
        curves.add(name);
      }
    }
    return Stream.concat(
            IntStream.range(0, header.size())
                .filter(c -> !inCurves.contains(c))
                .mapToObj(header::get)
                .filter(name -> !name.isEmpty()),
            curves.stream())
        .distinct()
        .toList();
  }
}
