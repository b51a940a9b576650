package io.fregmice.model.formula;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.fregmice.cohort.Cohort;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A model formula in R's notation.
 *
 * @param response empty in a one-sided formula
 * @param terms each once, main effects first, as R orders them
 * @param calls those of its variables that are functions of others
 */
public record Formula(
    String response,
    boolean intercept,
    List<Term> terms,
    Map<String, Call> calls,
    List<RandomTerm> random)
    implements Serializable {
  public Formula(String response, boolean intercept, List<Term> terms, Map<String, Call> calls) {
    this(response, intercept, terms, calls, List.of());
  }

  public Formula {
    Set<Set<String>> seen = new HashSet<>();
    terms =
        terms.stream()
            .filter(term -> !term.variables().isEmpty() && seen.add(Set.copyOf(term.variables())))
            .sorted(Comparator.comparingInt(term -> term.variables().size()))
            .toList();
    random.forEach(term -> term.slopes().forEach(slope -> seen.add(Set.copyOf(slope.variables()))));
    Map<String, Call> used = new TreeMap<>(calls);
    used.keySet()
        .removeIf(
            name -> !name.equals(response) && seen.stream().noneMatch(term -> term.contains(name)));
    calls = Collections.unmodifiableMap(used);
  }

  public static Formula parse(String text) {
    return new FormulaParser(text).parse();
  }

  /** Reads an imputation model as it was written out, which may have a survival model's strata. */
  public static Formula parseStored(String text) {
    int tilde = text.indexOf(" ~ ");
    if (tilde < 0 || !text.contains("strata(") || text.startsWith("Surv(")) {
      return parse(text);
    }
    Formula left = parse(text.substring(0, tilde) + " ~ 1");
    Formula right = parse("Surv(`stored time`, `stored status`)" + text.substring(tilde));
    Map<String, Call> calls = new HashMap<>(right.calls);
    calls.putAll(left.calls);
    return new Formula(left.response, right.intercept, right.terms, calls);
  }

  /** Returns it without its random terms. */
  public Formula fixed() {
    return new Formula(response, intercept, terms, calls);
  }

  /** Returns the groupings of its random terms. */
  public List<List<String>> groupings() {
    return random.stream().map(RandomTerm::group).distinct().toList();
  }

  /** Returns the variables of its terms and of its random slopes. */
  public List<String> predictors() {
    return Stream.concat(terms.stream(), random.stream().flatMap(term -> term.slopes().stream()))
        .flatMap(term -> term.variables().stream())
        .distinct()
        .toList();
  }

  /** Returns the response, if any, and the predictors. */
  public List<String> variables() {
    return Stream.concat(Stream.of(response).filter(name -> !name.isEmpty()), predictors().stream())
        .toList();
  }

  /** Returns the variables of the data that lie behind these of its own. */
  public List<String> sources(List<String> names) {
    return names.stream()
        .flatMap(
            name ->
                calls.containsKey(name)
                    ? requireNonNull(calls.get(name)).variables().stream()
                    : Stream.of(name))
        .distinct()
        .toList();
  }

  /** Whether a variable is a call of this kind. */
  public boolean is(Call.Kind kind, String name) {
    Call call = calls.get(name);
    return call != null && call.kind() == kind;
  }

  public boolean has(Term term) {
    return terms.stream().anyMatch(term::sameAs);
  }

  public Formula renamed(UnaryOperator<String> rename) {
    UnaryOperator<String> own =
        name -> name.isEmpty() || calls.containsKey(name) ? name : rename.apply(name);
    Map<String, Call> renamed = new HashMap<>(calls);
    renamed.replaceAll((name, call) -> call.renamed(rename));
    UnaryOperator<List<Term>> all =
        some ->
            some.stream()
                .map(term -> new Term(term.variables().stream().map(own).distinct().toList()))
                .toList();
    return new Formula(
        own.apply(response),
        intercept,
        all.apply(terms),
        renamed,
        random.stream()
            .map(term -> new RandomTerm(term.group(), term.intercept(), all.apply(term.slopes())))
            .toList());
  }

  /** Returns a name as a formula needs it, in backticks unless it is plain. */
  static String quoted(String name) {
    return FormulaParser.NAME.matcher(name).matches() ? name : "`" + name + "`";
  }

  /** Returns R's name for a term. */
  public String label(Term term) {
    return term.variables().stream()
        .map(name -> calls.containsKey(name) ? name : quoted(name))
        .collect(joining(":"));
  }

  private String written(String name) {
    Call call = calls.get(name);
    return call == null ? quoted(name) : call.written(name);
  }

  private Stream<String> written(List<Term> some) {
    return some.stream()
        .map(term -> term.variables().stream().map(this::written).collect(joining(":")));
  }

  private String written(RandomTerm term) {
    return Stream.concat(Stream.of(term.intercept() ? "1" : "0"), written(term.slopes()))
            .collect(joining(" + ", "(", " | "))
        + term.group().stream().map(Formula::quoted).collect(joining(":", "", ")"));
  }

  @Override
  public String toString() {
    String right =
        Stream.concat(
                terms.isEmpty() ? Stream.of("1") : written(terms),
                random.stream().map(this::written))
            .collect(joining(" + "));
    return (response.isEmpty() ? "" : written(response) + " ")
        + "~ "
        + right
        + (intercept ? "" : " - 1");
  }

  /**
   * Returns 1 for each row whose response is a survival time that ends in the event, and else 0.
   */
  public double[] status(Cohort cohort) {
    return is(Call.Kind.SURVIVAL, response)
        ? requireNonNull(calls.get(response)).events(cohort)
        : new double[cohort.size()];
  }

  /** Returns the variables of a survival response's time of entry, unless its exit needs them. */
  public List<String> entryVariables() {
    Call call = calls.get(response);
    Definition entry = call == null ? null : call.entry();
    return call == null || entry == null
        ? List.of()
        : entry.variables().stream()
            .filter(name -> !call.argument().variables().contains(name))
            .toList();
  }

  /**
   * Returns the factors whose levels have baseline hazards of their own. In an imputation model one
   * with gaps is an ordinary factor, since a baseline gives no density at other strata's events.
   */
  public List<String> strata(Cohort cohort, boolean analysis) {
    return predictors().stream()
        .filter(
            name ->
                is(Call.Kind.SURVIVAL, response)
                    && is(Call.Kind.STRATA, name)
                    && (analysis || cohort.column(name).incomplete().length == 0))
        .toList();
  }
}
