package io.fregmice.app.job;

import io.fregmice.cohort.Sampling;
import io.fregmice.cohort.Variable;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Expression;
import io.fregmice.study.SampleDesign;
import io.fregmice.study.Subjects;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads a study's groups, and how its subjects are sampled. */
record SampleDesignParser(Config design, Scope scope, int visits) {
  /** Returns the names of the groupings, by which variables may be shared. */
  List<String> groupings() {
    return Stream.concat(
            Stream.of(SampleDesign.SUBJECT).filter(unused -> visits > 1),
            design.get("groups").entries().keySet().stream())
        .toList();
  }

  /** Takes the variables, and the groupings of the formula's random terms. */
  SampleDesign parse(List<Variable> variables, List<List<String>> random) {
    Config config = design.get("sampling").allow("cluster", "probability", "strata", "psu");
    boolean weighted = config.get("probability").isPresent();
    Map<String, Expression> groups = new LinkedHashMap<>();
    List<String> taken = new ArrayList<>(variables.stream().map(Variable::name).toList());
    if (weighted && taken.contains(SampleDesign.WEIGHT)) {
      throw design
          .get("variables")
          .get(SampleDesign.WEIGHT)
          .error("this name is taken by the sampling weight", "Choose another.");
    }
    taken.addAll(List.of("i", "id", SampleDesign.SUBJECT, SampleDesign.WEIGHT));
    design
        .get("groups")
        .entries()
        .forEach(
            (name, unit) -> {
              if (taken.contains(name) || name.equals("visit")) {
                throw unit.error("this name is taken", "Choose another.");
              }
              groups.put(name, scope.expression(unit, List.of("i", "visit")));
            });
    Sampling given = DataChoice.sampling(config);
    Sampling sampling =
        new Sampling(
                config.get("cluster").isPresent() || visits == 1
                    ? given.clusters()
                    : List.of(SampleDesign.SUBJECT),
                List.of(),
                weighted ? SampleDesign.WEIGHT : null,
                given.strata(),
                given.psu())
            .with(random);
    for (String name : sampling.labelled().keySet()) {
      if (!groupings().contains(name)) {
        throw design
            .get("groups")
            .error(
                "there is no grouping " + Words.quote(name),
                "Define it here, as in " + Words.printable(name) + ": floor((i - 1)/10).");
      }
    }
    return new SampleDesign(
        groups,
        sampling,
        weighted
            ? scope.expression(config.get("probability"), Subjects.slotNames(variables))
            : null);
  }
}
