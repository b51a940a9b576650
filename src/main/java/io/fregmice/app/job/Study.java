package io.fregmice.app.job;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.impute.derived.Calls;
import io.fregmice.math.linear.Numerics;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.sensitivity.Entry;
import io.fregmice.study.Population;
import io.fregmice.study.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A validated study file: every setting of every design. */
public record Study(
    Config given,
    long seed,
    int replicates,
    String title,
    List<String> factors,
    List<Setting> settings,
    Numerics numerics) {
  private static final List<String> STUDY_KEYS =
      List.of("seed", "replicates", "title", "methods", "simultaneous", "numerics");
  private static final List<String> DESIGN_KEYS =
      List.of(
          "factors",
          "n",
          "visits",
          "groups",
          "sampling",
          "define",
          "variables",
          "missing",
          "impute",
          "analysis",
          "truth",
          "sensitivity",
          "cohort",
          "term",
          "effect");

  /** Factors become columns of the results, beside these. */
  private static final List<String> RESERVED =
      List.of(
          "method",
          "bands",
          "term",
          "stat",
          "est",
          "mcse",
          "s",
          "t",
          "replicate",
          "variable",
          "truth",
          "estimate",
          "se",
          "cover",
          "width");

  /**
   * Parses a study.
   *
   * @param only factor=level pairs; settings must have one of the listed levels of each such factor
   */
  public static Study parse(Config config, List<String> only) {
    return parse(config, only, PilotChoice.Source.NONE);
  }

  /** The same, where a design may name a finished run. */
  public static Study parse(Config config, List<String> only, PilotChoice.Source pilots) {
    if (config.get("data").isPresent()) {
      throw config.error("this is a job file", "Run it with run.");
    }
    boolean several = config.get("designs").isPresent();
    config.allow(
        Stream.concat(STUDY_KEYS.stream(), several ? Stream.of("designs") : DESIGN_KEYS.stream())
            .toArray(String[]::new));
    List<Estimator> methods =
        config.get("methods").items().stream()
            .map(method -> method.option(Estimator.class))
            .toList();
    List<Map.Entry<Map<String, String>, Config>> cells = new ArrayList<>();
    for (Config design : several ? config.get("designs").items() : List.of(config)) {
      if (several) {
        design.allow(DESIGN_KEYS.toArray(String[]::new));
      }
      combinations(design.get("factors")).forEach(levels -> cells.add(Map.entry(levels, design)));
      Limits.check(cells.size(), Limits.SETTINGS, "settings", "Use fewer levels.");
    }
    if (cells.isEmpty()
        || cells.stream().map(Map.Entry::getKey).distinct().count() < cells.size()) {
      throw config.error(
          "each setting needs levels of its own, and there must be one",
          "List each level once, and give each design a factor that names it.");
    }
    List<String> factors =
        cells.stream().flatMap(cell -> cell.getKey().keySet().stream()).distinct().toList();
    Map<String, Set<String>> wanted =
        wanted(only, cells.stream().map(Map.Entry::getKey).toList(), factors);
    List<Setting> settings =
        cells.stream()
            .filter(
                cell ->
                    wanted.entrySet().stream()
                        .allMatch(
                            filter ->
                                filter
                                    .getValue()
                                    .contains(cell.getKey().getOrDefault(filter.getKey(), ""))))
            .map(
                cell ->
                    setting(
                        cell.getValue(),
                        cell.getKey(),
                        Arrays.stream(Estimator.values())
                            .filter(method -> methods.isEmpty() || methods.contains(method))
                            .toList(),
                        config.get("simultaneous").flag(false),
                        pilots))
            .toList();
    if (settings.isEmpty()) {
      throw new InputException(
          "--only", "no setting has all of " + Words.list(only), "Ask for fewer.");
    }
    return new Study(
        config,
        config.get("seed").seed(),
        config.get("replicates").integer(1, 100_000_000, 100),
        config.get("title").text(""),
        factors,
        settings,
        config.get("numerics").option(Numerics.PORTABLE));
  }

  /** Returns what makes a study the same as another: all that is given, but for its size. */
  public Object identity() {
    return given
        .with("replicates", null, "")
        .with("numerics", numerics == Numerics.PORTABLE ? null : Words.key(numerics), "")
        .plain();
  }

  private static List<Map<String, String>> combinations(Config factors) {
    List<Map<String, String>> combinations = List.of(Map.of());
    for (Map.Entry<String, Config> factor : factors.entries().entrySet()) {
      List<String> levels = factor.getValue().texts();
      if (RESERVED.contains(factor.getKey())
          || levels.isEmpty()
          || Stream.concat(levels.stream(), Stream.of(factor.getKey()))
              .anyMatch(text -> text.isEmpty() || text.contains(",") || text.contains("="))) {
        throw factor
            .getValue()
            .error(
                "a factor needs levels, no commas or equals signs, and a name other than "
                    + String.join(", ", RESERVED),
                "Change it.");
      }
      Limits.check(
          (long) combinations.size() * levels.size(),
          Limits.SETTINGS,
          "settings",
          "Use fewer levels.");
      combinations =
          combinations.stream()
              .flatMap(
                  partial ->
                      levels.stream()
                          .map(
                              level -> {
                                Map<String, String> longer = new LinkedHashMap<>(partial);
                                longer.put(factor.getKey(), level);
                                return longer;
                              }))
              .toList();
    }
    return combinations;
  }

  private static Map<String, Set<String>> wanted(
      List<String> only, List<Map<String, String>> all, List<String> factors) {
    Map<String, Set<String>> wanted = new HashMap<>();
    for (String pair : only) {
      String[] parts = pair.split("=", 2);
      String factor = parts[0].strip();
      if (parts.length < 2 || !factors.contains(factor)) {
        throw new InputException(
            "--only " + Words.quote(pair),
            "write it as factor=level",
            Words.suggest(factor, factors));
      }
      String level = parts[1].strip();
      List<String> levels =
          all.stream().map(cell -> cell.getOrDefault(factor, "")).distinct().toList();
      wanted
          .computeIfAbsent(factor, unused -> new HashSet<>())
          .add(
              levels.stream()
                  .filter(known -> sameLevel(known, level))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new InputException(
                              "--only " + Words.quote(pair),
                              "there is no such level",
                              "Choose from: " + Words.list(levels) + ".")));
    }
    return wanted;
  }

  private static boolean sameLevel(String a, String b) {
    return a.equals(b) || Words.number(a) == Words.number(b);
  }

  /** Replaces {@code {by: factor, cases: {level: value}}} by the value for this setting. */
  private static Config chosen(Config node, Map<String, String> levels) {
    if (!node.isMap() || !node.get("cases").isPresent()) {
      return node;
    }
    String factor = node.allow("by", "cases").get("by").text();
    String level = levels.get(factor);
    if (level == null) {
      throw node.get("by")
          .error(Words.quote(factor) + " is not a factor", Words.suggest(factor, levels.keySet()));
    }
    return chosen(
        node.get("cases").entries().entrySet().stream()
            .filter(entry -> sameLevel(entry.getKey(), level))
            .findFirst()
            .orElseThrow(
                () ->
                    node.get("cases")
                        .error(
                            "there is no case for " + factor + " = " + level,
                            "Add one; it may be empty."))
            .getValue(),
        levels);
  }

  private static Setting setting(
      Config template,
      Map<String, String> levels,
      List<Estimator> methods,
      boolean simultaneous,
      PilotChoice.Source pilots) {
    Config design = template.rewritten(node -> chosen(node, levels));
    if (design.get("cohort").isPresent()) {
      return pilots.setting(PilotChoice.parse(design, levels), levels, methods);
    }
    for (String key : List.of("term", "effect")) {
      if (design.get(key).isPresent()) {
        throw design
            .get(key)
            .error("this goes with cohort", "Name a finished run there, or remove the key.");
      }
    }
    Population population =
        new PopulationParser(design, levels)
            .parse(AnalysisChoice.formula(design.get("analysis").get("formula")).groupings());
    ImputeChoice impute = ImputeChoice.parse(design.get("impute"), Map.of());
    if (impute.isAuto()) {
      throw design
          .get("impute")
          .get("m")
          .error("every replicate of a study has the same number of imputations", "Give a number.");
    }
    if (impute.settings().absentVisits()) {
      throw design
          .get("impute")
          .get("absent-visits")
          .error(
              "a simulated subject has a row for every visit, so none is absent",
              "Remove the key. To simulate dropout, give rules under missing with hides:"
                  + " later-visits.");
    }
    AnalysisChoice analysis =
        AnalysisChoice.parse(
            design
                .get("analysis")
                .allow(
                    "formula",
                    "family",
                    "basis",
                    "presmooth",
                    "covariance",
                    "quantile",
                    "level",
                    "adapt"));
    Map<String, Variable> variables = new LinkedHashMap<>();
    population.variables().forEach(variable -> variables.put(variable.name(), variable));
    for (String name : impute.settings().variables(analysis.formula())) {
      if (!variables.containsKey(name)) {
        throw design
            .get("variables")
            .error(
                "the models use " + Words.quote(name) + ", which is not defined here",
                Words.suggest(name, variables.keySet()));
      }
    }
    Formula formula = analysis.formula();
    Cohort example =
        formula.calls().isEmpty()
            ? null
            : new Calls(formula.calls())
                .extended(population.generate(new Seed(0)).complete(), row -> "a simulated row");
    List<Entry> sensitivity = SensitivityChoice.parse(design.get("sensitivity"));
    for (Entry entry : sensitivity) {
      if (entry.as().isEmpty() && entry.values().length > 1) {
        throw design
            .get("sensitivity")
            .get(entry.name())
            .get("delta")
            .error(
                "a study takes one value",
                "Make a factor of several, and pick by {by: ..., cases: ...}.");
      }
      String drawn = entry.shift(1, population.generate(new Seed(0)).complete()).variable();
      if (population.mechanisms().stream()
          .noneMatch(mechanism -> mechanism.variable().equals(drawn))) {
        throw design
            .get("sensitivity")
            .get(entry.name())
            .get("variable")
            .error(
                drawn + " has no gaps, so there is nothing to shift",
                "Give it a rule under missing.");
      }
    }
    return new Setting(
        levels,
        population,
        impute.m(),
        impute.settings().withoutAdvice(),
        analysis.model(
            name -> example == null ? requireNonNull(variables.get(name)) : example.variable(name)),
        analysis.adapt().withoutAdvice(),
        analysis.covariance(),
        analysis.quantile(),
        analysis.level(),
        methods,
        simultaneous,
        design.get("truth").text(formula.sources(List.of(formula.response())).get(0)),
        sensitivity,
        null);
  }
}
