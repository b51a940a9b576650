package io.fregmice.app.job;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Level;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.formula.Expression;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.response.Family;
import io.fregmice.study.Distribution;
import io.fregmice.study.Generator;
import io.fregmice.study.Mechanism;
import io.fregmice.study.Population;
import io.fregmice.study.Regression;
import io.fregmice.study.Shared;
import io.fregmice.study.Subjects;
import io.fregmice.study.VisitNumber;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads how one setting's data are generated and go missing. */
final class PopulationParser {
  private final Config design;
  private final Scope scope;
  private final List<Variable> earlier = new ArrayList<>();
  private final List<String> groupings = new ArrayList<>();

  PopulationParser(Config design, Map<String, String> levels) {
    this.design = design;
    scope = Scope.of(design.get("define"), levels);
  }

  /** Takes the groupings of the formula's random terms. */
  Population parse(List<List<String>> random) {
    Config n =
        design.get("n").isPresent() || !scope.definitions().containsKey("n")
            ? design.get("n")
            : new Config("n", "factors", "n");
    double size = scope.constant(n);
    if (size < 3 || size > 1e8 || size != Math.rint(size)) {
      throw n.error(
          "this comes to " + Words.rounded(size),
          "Give a whole number of subjects, from 3 to the limit of 100,000,000.");
    }
    int visits =
        design.get("visits").isPresent()
            ? new Config(
                    design.get("visits").key(),
                    "study",
                    Words.exact(scope.constant(design.get("visits"))))
                .integer(1, (int) (1e8 / size))
            : 1;
    SampleDesignParser sampling = new SampleDesignParser(design, scope, visits);
    groupings.addAll(sampling.groupings());
    List<Generator> generators = new ArrayList<>();
    if (visits > 1) {
      generators.add(new VisitNumber());
      earlier.add(generators.get(0).variable());
    }
    Map<String, Integer> digits = new HashMap<>();
    design
        .get("variables")
        .entries()
        .forEach(
            (name, config) -> {
              if (name.equals("i")
                  || name.equals("id")
                  || (visits > 1 && List.of("visit", "subject").contains(name))
                  || scope.definitions().containsKey(name)) {
                throw config.error(
                    "this name is taken by a factor, a definition or the subject's number",
                    "Choose another.");
              }
              for (String key : BlankChoice.KEYS) {
                if (config.get(key).isPresent()) {
                  throw config
                      .get(key)
                      .error(
                          "a study cannot simulate cells that are empty but not missing",
                          "Make cohorts with generate, edit them, and give each to run.");
                }
              }
              generators.add(
                  shared(
                      config,
                      config.get("distribution").isPresent()
                          ? distribution(name, config, scope)
                          : regression(name, config)));
              earlier.add(generators.get(generators.size() - 1).variable());
              if (config.get("digits").isPresent()) {
                digits.put(name, config.get("digits").integer(0, 15));
              }
            });
    if (generators.isEmpty()) {
      throw design.get("variables").error("this key is required", "Add it.");
    }
    Limits.checkMemory(
        4
            * size
            * visits
            * earlier.stream().mapToDouble(variable -> 8.0 * variable.grid().size() + 24).sum(),
        Runtime.getRuntime().maxMemory(),
        "A simulated cohort of " + Words.count((long) size, "subject"));
    List<Mechanism> mechanisms = new ArrayList<>();
    design
        .get("missing")
        .entries()
        .forEach(
            (name, rules) ->
                rules.items().stream()
                    .filter(Config::isPresent)
                    .forEach(
                        rule -> mechanisms.add(mechanism(variable(name, rules), rule, visits))));
    return new Population(
        (int) size, visits, generators, digits, mechanisms, sampling.parse(earlier, random));
  }

  private Generator shared(Config config, Generator generator) {
    Config per = config.get("per");
    String grouping =
        per.isPresent() && groupings.contains(per.text())
            ? per.text()
            : Words.key(per.option(Level.VISIT));
    return groupings.contains(grouping) ? new Shared(generator, grouping) : generator;
  }

  private Variable variable(String name, Config place) {
    return earlier.stream()
        .filter(variable -> variable.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                place.error(
                    Words.quote(name) + " is not a variable defined above",
                    Words.suggest(name, earlier.stream().map(Variable::name).toList())));
  }

  private Distribution distribution(String name, Config config, Scope names) {
    Distribution.Kind kind = config.get("distribution").option(Distribution.Kind.class);
    List<String> extras =
        switch (kind) {
          case CATEGORICAL -> List.of("distribution", "per", "levels");
          case BERNOULLI -> List.of("distribution", "per");
          default -> List.of("distribution", "per", "min", "max", "digits");
        };
    config.allow(Stream.concat(extras.stream(), kind.keys().stream()).toArray(String[]::new));
    List<Config> parameters =
        kind == Distribution.Kind.CATEGORICAL
            ? config.get("probabilities").items()
            : kind.keys().stream().map(config::get).toList();
    List<String> levels = config.get("levels").texts();
    if (kind == Distribution.Kind.CATEGORICAL
        && (levels.size() < 2
            || levels.size() != parameters.size()
            || new HashSet<>(levels).size() < levels.size())) {
      throw config.error("list two or more different levels, and as many probabilities.", "");
    }
    double min = config.get("min").number(Double.NEGATIVE_INFINITY);
    double max = config.get("max").number(Double.POSITIVE_INFINITY);
    Variable variable =
        switch (kind) {
          case CATEGORICAL -> Variable.factor(name, levels);
          case BERNOULLI -> Variable.scalar(name, VariableType.BINARY);
          default ->
              Variable.scalar(
                      name,
                      kind == Distribution.Kind.POISSON
                          ? VariableType.COUNT
                          : VariableType.CONTINUOUS)
                  .withBounds(config.checked(() -> new Bounds(min, max)));
        };
    return new Distribution(
        kind,
        parameters.stream()
            .map(parameter -> names.expression(parameter, Subjects.slotNames(earlier)))
            .toList(),
        variable);
  }

  private Regression regression(String name, Config config) {
    config.allow(
        "distribution",
        "grid",
        "family",
        "mean",
        "coefficients",
        "components",
        "covariance",
        "sd",
        "value",
        "per",
        "period",
        "digits");
    Grid grid =
        config.get("grid").isPresent()
            ? GridChoice.parse(config.get("grid")).points()
            : Grid.SCALAR;
    if (grid == null) {
      throw config.get("grid").error("the grid needs its size", "Add points or by.");
    }
    Family family =
        config.get("family").isPresent()
            ? config
                .get("family")
                .option(
                    Stream.of(Family.values())
                        .filter(
                            each ->
                                each.model().hasResiduals()
                                    && (each.model().statesVariance()
                                        || each.model().isLeastSquares()))
                        .toList())
            : Family.of(VariableType.CONTINUOUS);
    double period = config.get("period").positive(0);
    List<Regression.Effect> effects = new ArrayList<>();
    if (config.get("mean").isPresent()) {
      effects.add(
          new Regression.Effect(
              Set.of(), new double[][] {scope.function(config.get("mean"), grid)}));
    }
    config
        .get("coefficients")
        .entries()
        .forEach((term, value) -> effects.add(effect(term, value, grid)));
    double sd = config.get("sd").isPresent() ? scope.constant(config.get("sd")) : 0;
    if (sd < 0
        || (sd > 0 && !family.model().isLeastSquares() && !config.get("value").isPresent())) {
      throw config
          .get("sd")
          .error("this is the noise of a gaussian variable, from 0 up", "Correct or remove it.");
    }
    VariableType type =
        family.isPoisson()
            ? VariableType.COUNT
            : family.model().isLeastSquares() ? VariableType.CONTINUOUS : VariableType.BINARY;
    return new Regression(
        Variable.curve(
            name,
            type,
            period == 0 ? grid : config.get("period").checked(() -> grid.withPeriod(period))),
        family,
        effects,
        config.get("components").items().stream()
            .flatMap(component -> components(name, component, grid))
            .toList(),
        process(config.get("covariance"), grid),
        sd,
        config.get("value").isPresent()
            ? scope.expression(config.get("value"), Regression.VALUE_SLOTS)
            : null);
  }

  private Regression.Effect effect(String term, Config value, Grid grid) {
    Map<String, Call> calls = new HashMap<>();
    List<DesignColumn.Part> parts =
        Arrays.stream(term.split(":", -1))
            .map(String::strip)
            .map(piece -> piece.endsWith(")") ? call(piece, value, calls) : part(piece, value))
            .toList();
    Set<Call.Kind> kinds = calls.values().stream().map(Call::kind).collect(Collectors.toSet());
    List<Grid> curves =
        parts.stream().map(part -> part.variable().grid()).filter(own -> own.size() > 1).toList();
    if (curves.size() > 1
        || (kinds.contains(Call.Kind.SMOOTH) && parts.size() > 1)
        || (kinds.contains(Call.Kind.CONCURRENT)
            && (curves.isEmpty() || !curves.get(0).hasPointsOf(grid)))) {
      throw value.error(
          "a term may have one curve, a smooth stands alone, and a concurrent curve needs the"
              + " variable's grid",
          "Change it.");
    }
    if (kinds.contains(Call.Kind.SMOOTH)) {
      return new Regression.Effect(
          Set.copyOf(parts), new double[1][], calls, scope.expression(value, List.of("s", "t")));
    }
    return new Regression.Effect(
        Set.copyOf(parts),
        curves.isEmpty() || kinds.contains(Call.Kind.CONCURRENT)
            ? new double[][] {scope.function(value, grid)}
            : grid.size() > 1
                ? scope.surface(value, curves.get(0), grid)
                : Matrices.transpose(new double[][] {scope.function(value, curves.get(0))}),
        calls,
        null);
  }

  private DesignColumn.Part call(String text, Config place, Map<String, Call> calls) {
    Formula formula = place.checked(() -> Formula.parse("~ " + text));
    calls.putAll(formula.calls());
    String name = formula.predictors().get(0);
    Call call = calls.get(name);
    if (call == null
        || call.kind() == Call.Kind.FACTOR
        || call.kind() == Call.Kind.SCALE
        || call.argument().isCondition()) {
      throw place.error("this has no true coefficient of its own", "Generate a variable for it.");
    }
    Cohort shapes =
        Cohort.of(
            call.variables().stream()
                .map(source -> new Column(variable(source, place), new double[0][]))
                .toList());
    return new DesignColumn.Part(
        Variable.curve(name, VariableType.CONTINUOUS, call.argument().grid(shapes)).asCall(),
        DesignColumn.Part.NUMERIC);
  }

  private DesignColumn.Part part(String name, Config place) {
    Map<String, DesignColumn.Part> parts = new LinkedHashMap<>();
    for (Variable variable : earlier) {
      (variable.isFactor()
              ? IntStream.range(1, variable.levels().size())
              : IntStream.of(DesignColumn.Part.NUMERIC))
          .forEach(
              level ->
                  parts.put(
                      variable.name() + (variable.isFactor() ? variable.label(level) : ""),
                      new DesignColumn.Part(variable, level)));
    }
    DesignColumn.Part part = parts.get(name);
    if (part == null) {
      throw place.error(
          Words.quote(name)
              + " is not a term of the variables above; the intercept is the key mean",
          Words.suggest(name, parts.keySet()));
    }
    return part;
  }

  private Stream<Regression.Component> components(String name, Config config, Grid grid) {
    config.allow("shape", "score", "repeat", "times");
    Config digits = config.get("score").get("digits");
    if (digits.isPresent()) {
      throw digits.error("a score is not rounded", "Remove it, or give it to the variable.");
    }
    return IntStream.rangeClosed(1, config.get("repeat").integer(1, 1_000, 1))
        .mapToObj(k -> scope.with("k", k))
        .map(
            names ->
                new Regression.Component(
                    names.function(config.get("shape"), grid),
                    shared(config.get("score"), distribution(name, config.get("score"), names)),
                    config.get("times").isPresent()
                        ? names.expression(config.get("times"), Subjects.slotNames(earlier))
                        : new Expression.Constant(1)));
  }

  private double[][] process(Config config, Grid grid) {
    if (!config.isPresent()) {
      return new double[0][];
    }
    double[][] covariance = scope.surface(config, grid, grid);
    Cholesky cholesky = Cholesky.of(covariance);
    // A smooth kernel is singular in floating point, where only its eigenvectors are dependable.
    double[][] factor =
        cholesky.isDefinite() ? cholesky.upper() : Eigen.of(covariance).loadings(grid.size());
    double[] entries = Matrices.flatten(covariance);
    double[] error = Matrices.difference(Matrices.flatten(Matrices.gram(factor)), entries);
    if (!(Matrices.dot(error, error) <= 1e-12 * Matrices.dot(entries, entries))) {
      throw config.error(
          "this is not a covariance: it must be symmetric in s and t, and positive semidefinite",
          "Try one such as 0.15^abs(s - t).");
    }
    return factor;
  }

  private Mechanism mechanism(Variable variable, Config config, int visits) {
    config.allow("probability", "logit-observed", "above", "quantile", "stretch", "keep", "hides");
    List<Mechanism.Kind> kinds =
        Arrays.stream(Mechanism.Kind.values())
            .filter(kind -> config.get(Words.key(kind)).isPresent())
            .toList();
    if (kinds.size() != 1
        || config.get("quantile").isPresent() != config.get("above").isPresent()) {
      throw config.error("give one of probability, logit-observed, or above with quantile.", "");
    }
    Config hides = config.get("hides");
    if (visits == 1 && hides.option(Mechanism.Reach.VISIT) == Mechanism.Reach.LATER_VISITS) {
      throw hides.error("with one visit this hides nothing", "Set visits above 1, or remove it.");
    }
    Config stretch = config.get("stretch");
    if (!variable.isCurve() && stretch.isPresent() && scope.share(stretch) < 1) {
      throw stretch.error("only a curve has stretches", "Give the variable a grid, or remove it.");
    }
    Mechanism.Kind kind = kinds.get(0);
    return new Mechanism(
        variable.name(),
        kind,
        scope.expression(config.get(Words.key(kind)), Subjects.slotNames(earlier)),
        kind == Mechanism.Kind.ABOVE ? scope.share(config.get("quantile")) : 0,
        stretch.isPresent() ? scope.share(stretch) : 1,
        config.get("keep").isPresent() ? scope.share(config.get("keep")) : 0,
        hides.option(Mechanism.Reach.VISIT));
  }
}
