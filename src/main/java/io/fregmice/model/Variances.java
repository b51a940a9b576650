package io.fregmice.model;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.MixedSums;
import io.fregmice.model.random.Dependence;
import io.fregmice.model.random.RandomDesign;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The variances of a mixed model, at each point of its response.
 *
 * @param components each random effect's, and last the residual's, under lme4's names
 * @param parts what each grouping, and last the residual, adds to the variance of a row on average
 */
@SuppressWarnings("serial") // The lists are serializable.
public record Variances(List<Component> components, List<Component> parts) implements Serializable {
  public static final Variances NONE = new Variances(List.of(), List.of());

  private static final String RESIDUAL = "Residual";

  /** One variance. The term is empty for the residual, and for a whole grouping. */
  public record Component(String group, String term, double[] values) implements Serializable {}

  static Variances of(Fit fit) {
    Dependence dependence = fit.sample.dependence();
    if (dependence == null) {
      return NONE;
    }
    RandomDesign design = dependence.design();
    MixedSums sums = new MixedSums(fit.sample, design);
    double[] penalty = Arrays.copyOf(fit.optimum.penalty, fit.kept.length);
    double[] scales =
        Tabulate.values(sums.points(), t -> sums.at(t, penalty).at(dependence.thetas()[t]).scale());
    List<Component> components = new ArrayList<>();
    Map<String, double[]> parts = new LinkedHashMap<>();
    for (int j = 0; j < design.terms.size(); j++) {
      RandomDesign.Term term = design.terms.get(j);
      double[][] own = new double[term.names().size()][scales.length];
      double[] part =
          parts.computeIfAbsent(
              fit.layout.random().get(j).level(), unused -> new double[scales.length]);
      for (int t = 0; t < scales.length; t++) {
        double[][] lower = design.triangles(dependence.thetas()[t])[j];
        double[][] unrotated = design.unrotated(j, lower);
        for (int r = 0; r < own.length; r++) {
          own[r][t] = scales[t] * Matrices.dot(unrotated[r], unrotated[r]);
          part[t] += scales[t] * Matrices.dot(lower[r], lower[r]);
        }
      }
      IntStream.range(0, own.length)
          .forEach(r -> components.add(new Component(term.group(), term.names().get(r), own[r])));
    }
    Component residual = new Component(RESIDUAL, "", scales);
    components.add(residual);
    return new Variances(
        components,
        Stream.concat(
                parts.entrySet().stream()
                    .map(part -> new Component(part.getKey(), "", part.getValue())),
                Stream.of(residual))
            .toList());
  }

  /** Returns the weighted mean of two, in which the other has this share. */
  Variances mixed(Variances other, double share) {
    return new Variances(
        mixed(components, other.components, share), mixed(parts, other.parts, share));
  }

  private static List<Component> mixed(List<Component> own, List<Component> others, double share) {
    return IntStream.range(0, own.size())
        .mapToObj(
            j -> {
              double[] values = Matrices.scaled(1 - share, own.get(j).values);
              Matrices.addScaled(values, share, others.get(j).values);
              return new Component(own.get(j).group, own.get(j).term, values);
            })
        .toList();
  }
}
