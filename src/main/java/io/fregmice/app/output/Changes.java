package io.fregmice.app.output;

import io.fregmice.app.input.CohortData;
import io.fregmice.files.Location;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.TermResult;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.pipeline.Estimator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** How a run differs from an earlier one: in its subjects, its gaps and its coefficients. */
public record Changes(
    List<String> added,
    List<String> removed,
    int previousSubjects,
    List<Change> missing,
    List<Change> coefficients) {
  /**
   * A value in both runs; NaN where a run lacks it. A coefficient's change is in current standard
   * errors.
   */
  public record Change(
      String name, double s, double t, double previous, double current, double change) {}

  /** What is kept of the earlier run. It is read first, since this run may replace it. */
  public record Earlier(
      List<String> ids, Map<String, Double> missing, Map<Point, Double> estimates) {
    public static Earlier read(Location folder) {
      StoredRun run = new StoredRun(folder);
      Location file = folder.child(CohortFiles.COEFFICIENTS);
      if (!file.exists()) {
        throw new InputException(
            "--compare " + folder + " has no " + CohortFiles.COEFFICIENTS,
            "Name the folder of an earlier run.");
      }
      Map<Point, Double> estimates = new LinkedHashMap<>();
      Csv.read(file).stream()
          .filter(row -> Estimator.FREGMICE.key().equals(row.get("method")))
          .forEach(
              row ->
                  estimates.put(
                      new Point(
                          row.getOrDefault("term", ""),
                          Words.number(row.getOrDefault("s", "")),
                          Words.number(row.getOrDefault("t", ""))),
                      Words.number(row.getOrDefault("estimate", ""))));
      CohortData data = run.data();
      return new Earlier(data.ids(), run.missingShares(data), estimates);
    }
  }

  /** A term at one point. */
  public record Point(String term, double s, double t) {}

  public static Changes between(Earlier earlier, List<String> ids, CohortResults results) {
    Map<String, Double> shares = results.outline().missingShares();
    List<Change> missing =
        Stream.concat(shares.keySet().stream(), earlier.missing.keySet().stream())
            .distinct()
            .map(
                name -> {
                  double previous = earlier.missing.getOrDefault(name, Double.NaN);
                  double current = shares.getOrDefault(name, Double.NaN);
                  return new Change(
                      name, Double.NaN, Double.NaN, previous, current, current - previous);
                })
            .toList();
    Map<Point, Double> unmatched = new LinkedHashMap<>(earlier.estimates);
    List<Change> coefficients = new ArrayList<>();
    for (TermResult result : results.methods().get(0).terms()) {
      for (int g = 0; g < result.values().length; g++) {
        Point point =
            new Point(result.term().name(), result.term().sAt(g) + 0.0, result.term().tAt(g) + 0.0);
        double previous = Objects.requireNonNullElse(unmatched.remove(point), Double.NaN);
        Pooled value = result.values()[g];
        coefficients.add(
            new Change(
                point.term,
                point.s,
                point.t,
                previous,
                value.estimate(),
                (value.estimate() - previous) / value.standardError()));
      }
    }
    unmatched.forEach(
        (point, previous) ->
            coefficients.add(
                new Change(point.term, point.s, point.t, previous, Double.NaN, Double.NaN)));
    return new Changes(
        without(ids, earlier.ids),
        without(earlier.ids, ids),
        earlier.ids.size(),
        missing,
        coefficients);
  }

  private static List<String> without(List<String> ids, List<String> others) {
    Set<String> excluded = new HashSet<>(others);
    return ids.stream().filter(id -> !excluded.contains(id)).toList();
  }

  /** Returns the changes in a line, given what a row is called. */
  public String sentence(String rowNoun) {
    return "Since the earlier run: "
        + Words.count(added.size(), rowNoun)
        + " added and "
        + removed.size()
        + " removed"
        + coefficients.stream()
            .filter(row -> Double.isFinite(row.change))
            .max(Comparator.comparingDouble(row -> Math.abs(row.change)))
            .map(
                row ->
                    String.format(
                        Locale.ROOT, "; the largest move is %.2f SE, in %s", row.change, row.name))
            .orElse("")
        + ". See changes.csv.";
  }

  public void write(Location folder) {
    Csv.write(
        folder.child("changes.csv"),
        List.of("kind", "name", "s", "t", "previous", "current", "change"),
        csv -> {
          csv.row(
              "subjects",
              "",
              "",
              "",
              previousSubjects,
              previousSubjects + added.size() - removed.size(),
              added.size() - removed.size());
          added.forEach(id -> csv.row("added", id, "", "", 0, 1, 1));
          removed.forEach(id -> csv.row("removed", id, "", "", 1, 0, -1));
          missing.forEach(
              row ->
                  csv.row(
                      "missing", row.name, row.s, row.t, row.previous, row.current, row.change));
          coefficients.forEach(
              row ->
                  csv.row(
                      "coefficient",
                      row.name,
                      row.s,
                      row.t,
                      row.previous,
                      row.current,
                      row.change));
        });
  }
}
