package io.fregmice.infer;

import static java.util.stream.Collectors.joining;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Question;
import io.fregmice.cohort.Variable;
import io.fregmice.impute.derived.Calls;
import io.fregmice.impute.derived.Derived;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.Term;
import io.fregmice.model.means.Standardisation;
import io.fregmice.model.response.Link;
import io.fregmice.model.term.Layout;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Turns a job's contrasts into the means that each fit must give, and refuses those that its model
 * cannot answer.
 *
 * @param derived the job's variables that are computed from others
 */
public record ContrastPlanner(Layout layout, Cohort observed, Derived derived, Events events) {
  /** Comparisons in one contrast, over all its groups. */
  private static final int MOST = 1_000;

  public List<MarginalContrast> of(Map<String, ContrastRequest> asked) {
    List<MarginalContrast> contrasts = new ArrayList<>();
    asked.forEach(
        (name, request) -> {
          try {
            contrasts.add(of(name, request));
          } catch (InputException e) {
            throw e.at("analysis.contrasts." + Words.printable(name));
          }
        });
    return contrasts;
  }

  private MarginalContrast of(String name, ContrastRequest request) {
    Cohort domain = observed.domain();
    requireAnswerable(request, domain);
    Column column = domain.column(request.of());
    double[] values = values(request, column);
    int[][] pairs =
        IntStream.range(0, request.allPairs() ? values.length : 1)
            .boxed()
            .flatMap(
                first ->
                    IntStream.range(first + 1, values.length)
                        .mapToObj(second -> new int[] {second, first}))
            .toArray(int[][]::new);
    List<Column> keys = request.by().stream().map(domain::column).toList();
    double[][] groups =
        Arrays.stream(domain.completeCases(request.by()))
            .mapToObj(
                row ->
                    DoubleBuffer.wrap(keys.stream().mapToDouble(key -> key.scalar(row)).toArray()))
            .distinct()
            .sorted()
            .map(DoubleBuffer::array)
            .toArray(double[][]::new);
    if (groups.length == 0) {
      throw new InputException(
          "no row has all of " + Words.list(request.by()), "List fewer variables under by.");
    }
    Limits.check(
        (long) groups.length * pairs.length, MOST, "comparisons", "Ask for fewer pairs or groups.");
    Standardisation plan =
        new Standardisation(
            column.name(),
            values,
            following(column.name()),
            request.by(),
            groups,
            pairs,
            request.ratio());
    Arrays.stream(values).forEach(value -> plan.at(domain, value));
    MarginalContrast contrast =
        new MarginalContrast(
            name,
            plan,
            Arrays.stream(values).mapToObj(column.variable()::label).toList(),
            Arrays.stream(groups)
                .map(
                    group ->
                        IntStream.range(0, group.length)
                            .mapToObj(
                                j ->
                                    keys.get(j).name()
                                        + "="
                                        + keys.get(j).variable().label(group[j]))
                            .collect(joining(", ")))
                .toList());
    warnOfExtrapolation(contrast, domain);
    warnOfUnmodelledGroups(name, request);
    warnOfTies(name, request.of());
    return contrast;
  }

  private List<String> sources(Term term) {
    return layout.model().formula().sources(term.variables());
  }

  private void requireAnswerable(ContrastRequest request, Cohort domain) {
    List<String> known =
        layout.model().formula().terms().stream()
            .flatMap(term -> sources(term).stream())
            .distinct()
            .toList();
    for (String name : request.variables()) {
      if (!known.contains(name)) {
        throw new InputException(
            Words.quote(name) + " is not a predictor in the model",
            "Add it to analysis.formula"
                + (known.isEmpty() ? "." : ", or choose from: " + Words.list(known) + "."));
      }
      if (domain.variable(name).isCurve()) {
        throw new InputException(
            name + " is a curve",
            "Derive a scalar from it under variables, such as its mean, and put that in the"
                + " formula.");
      }
    }
    for (String name : request.by()) {
      if (name.equals(request.of()) || !domain.variable(name).isGrouping()) {
        throw new InputException(
            name + " cannot give the groups",
            "Under by, list factors other than " + request.of() + ".");
      }
    }
    if (layout.responseModel().hasBaseline() && layout.times().length == 0) {
      throw new InputException(
          "the strata are too many for each to have a survival curve",
          "Merge strata, or read hazard-ratios.csv.");
    }
    if (request.ratio()
        && layout.response().call()
        && layout.response().name().matches("(log\\w*|scale|I\\(log\\w*)\\(.*")) {
      throw new InputException(
          "a ratio of the means of " + layout.response().name() + " would change with the units",
          "Remove scale: ratio. The exponential of a difference of logarithms is a ratio of"
              + " geometric means. For a ratio of means, model the response itself with family:"
              + " poisson.");
    }
    if (request.ratio()
        && layout.link() == Link.IDENTITY
        && domain.column(layout.response().name()).range()[0] < 0) {
      throw new InputException(
          layout.response().name()
              + " has negative values, so its means can be negative, and have no ratio",
          "Remove scale: ratio, to get the difference.");
    }
  }

  private static double[] values(ContrastRequest request, Column column) {
    Variable variable = column.variable();
    if (request.from() == null || request.to() == null) {
      if (!variable.isGrouping()) {
        throw new InputException(
            variable.name() + " is a number, and has no levels",
            "Give the two values to compare, as from and to.");
      }
      return column.distinct();
    }
    double[] values = {variable.parse(request.from()), variable.parse(request.to())};
    for (double value : variable.isGrouping() ? values : new double[0]) {
      if (Arrays.binarySearch(column.distinct(), value) < 0) {
        throw new InputException(
            "no analysed row has " + variable.name() + " = " + variable.label(value),
            "Choose from: "
                + Words.list(Arrays.stream(column.distinct()).mapToObj(variable::label).toList())
                + ".");
      }
    }
    if (values[0] == values[1]) {
      throw new InputException("from and to are the same", "Give two different values.");
    }
    return values;
  }

  /**
   * Returns those of the model's predictors that are computed from a variable, with their steps.
   */
  private Map<String, Definition> following(String variable) {
    Formula formula = layout.model().formula();
    Derived all =
        derived
            .among(observed.names())
            .with(new Calls(formula.calls()).definitions(observed, "", derived));
    List<String> needed = all.withParts(formula.predictors());
    return all.among(all.from(variable).stream().filter(needed::contains).toList()).definitions();
  }

  private void warnOfExtrapolation(MarginalContrast contrast, Cohort domain) {
    Standardisation plan = contrast.plan();
    for (int g = 0; g < plan.groups().length; g++) {
      int group = g;
      Column own =
          domain
              .column(plan.variable())
              .select(Tabulate.where(domain.size(), row -> plan.isIn(group, domain, row)));
      double[] seen = own.distinct();
      List<String> beyond =
          Arrays.stream(plan.values())
              .filter(
                  value ->
                      own.variable().isGrouping()
                          ? Arrays.binarySearch(seen, value) < 0
                          : seen.length == 0 || value < seen[0] || value > seen[seen.length - 1])
              .mapToObj(own.variable()::label)
              .toList();
      if (!beyond.isEmpty()) {
        events
            .about(plan.variable())
            .warn(
                EventCode.CONTRAST_UNSEEN,
                "The contrast "
                    + contrast.name()
                    + " sets "
                    + plan.variable()
                    + " to "
                    + Words.list(beyond)
                    + ", beyond what was observed"
                    + (plan.by().isEmpty() ? "" : " where " + contrast.groups().get(g))
                    + ". Its answer rests on the model's form alone. Compare values that the data"
                    + " have.");
      }
    }
  }

  /** The condition of a question cannot be set for everyone while its answer is held. */
  private void warnOfTies(String name, String variable) {
    Formula formula = layout.model().formula();
    List<String> predictors = formula.sources(formula.predictors());
    for (Question question : observed.blanks().questions()) {
      if (question.when().containsKey(variable) && predictors.contains(question.variable())) {
        events
            .about(variable)
            .warn(
                EventCode.CONTRAST_UNSEEN,
                "The contrast "
                    + name
                    + " sets "
                    + variable
                    + " for everyone, and leaves "
                    + question.variable()
                    + " as it is, though it applies only at some values of "
                    + variable
                    + ". So it averages over rows that cannot exist. For the whole effect of "
                    + variable
                    + ", move "
                    + question.variable()
                    + " from the formula to impute.auxiliary.");
      }
    }
  }

  private void warnOfUnmodelledGroups(String name, ContrastRequest request) {
    for (String key : request.by()) {
      if (layout.model().formula().terms().stream()
          .noneMatch(term -> sources(term).containsAll(List.of(request.of(), key)))) {
        events
            .about(key)
            .warn(
                EventCode.CONTRAST_POOLED,
                "The contrast "
                    + name
                    + " is given by "
                    + key
                    + ", but the model has no interaction of "
                    + request.of()
                    + " and "
                    + key
                    + ", so every group gets one shared effect, and not its own. Add "
                    + request.of()
                    + ":"
                    + key
                    + " to the formula.");
      }
    }
  }
}
