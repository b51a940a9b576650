package io.fregmice.formula;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A model formula in R's notation.
 *
 * @param response empty in a one-sided formula
 * @param terms each once, main effects first, as R orders them
 */
public record Formula(String response, boolean intercept, List<Term> terms)
    implements Serializable {
  public Formula {
    Set<Set<String>> seen = new HashSet<>();
    terms =
        terms.stream()
            .filter(term -> !term.variables().isEmpty() && seen.add(Set.copyOf(term.variables())))
            .sorted(Comparator.comparingInt(term -> term.variables().size()))
            .toList();
  }

  public static Formula parse(String text) {
    return new FormulaParser(text).parse();
  }

  public List<String> predictors() {
    return terms.stream().flatMap(term -> term.variables().stream()).distinct().toList();
  }

  /** Returns the response, if any, and the predictors. */
  public List<String> variables() {
    return Stream.concat(Stream.of(response).filter(name -> !name.isEmpty()), predictors().stream())
        .toList();
  }

  public boolean has(Term term) {
    return terms.stream().anyMatch(term::sameAs);
  }

  public Formula renamed(UnaryOperator<String> rename) {
    return new Formula(
        response.isEmpty() ? "" : rename.apply(response),
        intercept,
        terms.stream()
            .map(term -> new Term(term.variables().stream().map(rename).distinct().toList()))
            .toList());
  }

  /** Returns a name as a formula needs it, in backticks unless it is plain. */
  static String quoted(String name) {
    return FormulaParser.NAME.matcher(name).matches() ? name : "`" + name + "`";
  }

  @Override
  public String toString() {
    String right =
        terms.isEmpty() ? "1" : terms.stream().map(Term::toString).collect(joining(" + "));
    return (response.isEmpty() ? "" : quoted(response) + " ")
        + "~ "
        + right
        + (intercept ? "" : " - 1");
  }
}
