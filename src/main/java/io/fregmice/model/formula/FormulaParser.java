package io.fregmice.model.formula;

import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Recursive descent over R's operators, loosest first: {@code + -}, then {@code *}, {@code :} and
 * {@code ^}.
 */
final class FormulaParser {
  static final Pattern NAME = Pattern.compile("(?:\\p{L}|[._][\\p{L}._])[\\p{L}\\p{M}\\p{N}._]*");

  private final String text;
  private final List<String> appearance = new ArrayList<>();
  private final Map<String, Call> calls = new HashMap<>();
  private final List<RandomTerm> random = new ArrayList<>();
  private int position;
  private int depth;
  private boolean intercept = true;

  FormulaParser(String text) {
    this.text = text.replace('\u00a0', ' ');
  }

  Formula parse() {
    if (text.indexOf('~') < 0) {
      throw error("there is no ~", "Write it as response ~ predictors");
    }
    String response = peek() == '~' ? "" : name();
    if (!accept('~')) {
      throw error(
          "expected ~ after one response", "Put a name that has spaces or signs in backticks");
    }
    Set<Set<String>> terms = sum();
    peek();
    refuseBar();
    if (position < text.length()) {
      throw error("expected +, -, * or :", "Put a name that has spaces or signs in backticks");
    }
    Formula formula = new Formula(response, intercept, ordered(terms), calls, List.copyOf(random));
    requirePlaces(formula);
    if (formula.predictors().contains(response)) {
      throw error(
          "the response " + Words.quote(response) + " is also a predictor",
          "Remove it from the right side");
    }
    if (!intercept && terms.isEmpty()) {
      throw error("it has no terms", "Add a predictor or keep the intercept");
    }
    return formula;
  }

  private List<Term> ordered(Set<Set<String>> terms) {
    return terms.stream()
        .map(term -> new Term(appearance.stream().filter(term::contains).toList()))
        .toList();
  }

  private void refuseBar() {
    if (peek() == '|') {
      throw error(
          "a random term must stand alone, in parentheses",
          "Add it as in y ~ visit + (1 + visit | subject)");
    }
  }

  /** Whether a parenthesis opens here that has a bar of its own. */
  private boolean isAtRandomTerm() {
    boolean quoted = false;
    for (int at = peek() == '(' ? position + 1 : text.length(), open = 1;
        at < text.length() && open > 0;
        at++) {
      char next = text.charAt(at);
      quoted ^= next == '`';
      open += quoted ? 0 : next == '(' ? 1 : next == ')' ? -1 : 0;
      if (!quoted && open == 1 && next == '|') {
        return true;
      }
    }
    return false;
  }

  /** Reads {@code (effects | a/b)}, as lme4 expands it. */
  private void randomTerm() {
    boolean fixedIntercept = intercept;
    List<String> before = List.copyOf(appearance);
    intercept = true;
    accept('(');
    depth++;
    List<Term> slopes = ordered(sum());
    depth--;
    if (!accept('|') || (!intercept && slopes.isEmpty())) {
      throw error(
          "expected effects and then |", "Write it as (1 | subject) or (1 + visit | subject)");
    }
    boolean apart = accept('|');
    List<List<String>> groups = new ArrayList<>();
    do {
      List<String> group = new ArrayList<>();
      do {
        group.add(grouping());
      } while (accept(':'));
      group.addAll(groups.isEmpty() ? List.of() : groups.get(0));
      groups.add(0, List.copyOf(group));
    } while (accept('/'));
    if (!accept(')')) {
      throw error(
          "expected /, : or )",
          "Give each grouping a term of its own, as in (1 | speaker) + (1 | word)");
    }
    for (List<String> group : groups) {
      if (intercept || !apart) {
        add(new RandomTerm(group, intercept, apart ? List.of() : slopes));
      }
      slopes.stream()
          .filter(slope -> apart)
          .forEach(slope -> add(new RandomTerm(group, false, List.of(slope))));
    }
    intercept = fixedIntercept;
    appearance.retainAll(before);
  }

  private String grouping() {
    String name = name();
    if (calls.containsKey(name)) {
      throw error(
          "a grouping is a column, and not a function",
          "Name the column itself; its values are taken as labels");
    }
    return name;
  }

  private void add(RandomTerm term) {
    if (random.stream()
        .filter(other -> Set.copyOf(other.group()).equals(Set.copyOf(term.group())))
        .anyMatch(
            other ->
                (other.intercept() && term.intercept())
                    || !Collections.disjoint(other.slopes(), term.slopes()))) {
      throw error(
          term.level() + " is given the same random effect twice",
          "Remove one, or start the second term with 0 +");
    }
    random.add(term);
  }

  private void requirePlaces(Formula formula) {
    formula
        .calls()
        .forEach(
            (name, call) -> {
              boolean response = name.equals(formula.response());
              if (response
                  ? Set.of(
                          Call.Kind.SMOOTH,
                          Call.Kind.OFFSET,
                          Call.Kind.CONCURRENT,
                          Call.Kind.STRATA)
                      .contains(call.kind())
                  : call.kind() == Call.Kind.SURVIVAL) {
                throw error(name + " is on the wrong side", "Move it across the ~");
              }
              if (call.kind() == Call.Kind.STRATA
                  && !formula.is(Call.Kind.SURVIVAL, formula.response())
                  && !formula.response().isEmpty()) {
                throw error(
                    name + " is for a response such as Surv(time, status)",
                    "Name the variable as it is, or a survey's strata in data.strata");
              }
              if (call.kind() == Call.Kind.OFFSET
                  && formula.terms().stream()
                      .anyMatch(
                          term -> term.variables().size() > 1 && term.variables().contains(name))) {
                throw error(name + " has no coefficient, and so no interaction", "Add it with +");
              }
            });
  }

  private Set<Set<String>> sum() {
    Set<Set<String>> terms = new LinkedHashSet<>();
    boolean subtract = accept('-');
    do {
      char next = peek();
      if ((next == '0' || next == '1') && !continuesName(position + 1)) {
        position++;
        intercept = (next == '1') != subtract;
      } else if (!subtract && depth == 0 && isAtRandomTerm()) {
        randomTerm();
      } else if (subtract) {
        terms.removeAll(product());
      } else {
        terms.addAll(product());
      }
      checkSize(terms.size());
      subtract = accept('-');
    } while (subtract || accept('+'));

    return terms;
  }

  private boolean continuesName(int at) {
    return at < text.length()
        && (Character.isLetterOrDigit(text.charAt(at)) || text.charAt(at) == '.');
  }

  private Set<Set<String>> product() {
    Set<Set<String>> terms = interaction();
    while (accept('*')) {
      Set<Set<String>> right = interaction();
      Set<Set<String>> crossed = cross(terms, right);
      terms.addAll(right);
      terms.addAll(crossed);
    }
    return terms;
  }

  private Set<Set<String>> interaction() {
    Set<Set<String>> terms = power();
    while (accept(':')) {
      terms = cross(terms, power());
    }
    return terms;
  }

  private Set<Set<String>> power() {
    Set<Set<String>> base = atom();
    if (!accept('^')) {
      return base;
    }
    // R would quietly take x^2 for x.
    if (base.size() == 1) {
      throw error("in a formula, ^ crosses terms", "Write a power as I(x^2)");
    }
    if (peek() < '1' || peek() > '9' || continuesName(position + 1)) {
      throw error(
          "expected the order of the interactions, from 1 to 9", "Write it as (a + b + c)^2");
    }
    Set<Set<String>> terms = base;
    for (int order = text.charAt(position++) - '0'; order > 1; order--) {
      terms = cross(base, terms);
    }
    return terms;
  }

  private Set<Set<String>> cross(Set<Set<String>> left, Set<Set<String>> right) {
    checkSize((long) left.size() * right.size());
    Set<Set<String>> terms = new LinkedHashSet<>();
    for (Set<String> first : left) {
      for (Set<String> second : right) {
        Set<String> both = new HashSet<>(first);
        both.addAll(second);
        Limits.check(
            both.size(), Limits.NESTING, "variables in one interaction", "Use lower-order terms.");
        terms.add(both);
      }
    }
    return terms;
  }

  private Set<Set<String>> atom() {
    if (accept('(')) {
      Limits.check(++depth, Limits.NESTING, "nested parentheses in the formula", "Flatten it.");
      Set<Set<String>> terms = sum();
      refuseBar();
      if (!accept(')')) {
        throw error("expected )", "Close the parenthesis");
      }
      depth--;
      return terms;
    }
    String name = name();
    if (!appearance.contains(name)) {
      appearance.add(name);
    }
    return new LinkedHashSet<>(Set.of(Set.of(name)));
  }

  private String name() {
    if (accept('`')) {
      int end = text.indexOf('`', position);
      if (end <= position) {
        throw error("expected a name and a closing backtick", "Add them");
      }
      String name = text.substring(position, end);
      position = end + 1;
      return name;
    }
    Matcher matcher = NAME.matcher(text).region(position, text.length());
    if (!matcher.lookingAt()) {
      throw error(
          "expected a variable's name",
          "List each predictor, in backticks if its name starts with a digit or sign");
    }
    position = matcher.end();
    if (!accept('(')) {
      return matcher.group();
    }
    List<String> arguments = arguments();
    Map.Entry<String, Optional<Call>> parsed;
    try {
      parsed = CallParser.parse(matcher.group(), arguments);
    } catch (InputException e) {
      throw e.at(place());
    }
    parsed.getValue().ifPresent(call -> calls.put(parsed.getKey(), call));
    return parsed.getKey();
  }

  /** Reads up to the parenthesis that closes a function. */
  private List<String> arguments() {
    List<String> arguments = new ArrayList<>();
    char quote = 0;
    for (int open = 0, start = position; position < text.length(); ) {
      char next = text.charAt(position++);
      quote = next == quote ? 0 : quote == 0 && "`\"'".indexOf(next) >= 0 ? next : quote;
      boolean quoted = quote != 0;
      if (!quoted && open == 0 && (next == ',' || next == ')')) {
        arguments.add(text.substring(start, position - 1));
        start = position;
        if (next == ')') {
          return arguments;
        }
      } else if (!quoted) {
        open += next == '(' ? 1 : next == ')' ? -1 : 0;
      }
    }
    throw error("expected )", "Close the parenthesis");
  }

  private static void checkSize(long terms) {
    Limits.check(terms, Limits.FORMULA_TERMS, "terms in the formula", "Use fewer interactions.");
  }

  private char peek() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    return position < text.length() ? text.charAt(position) : '\0';
  }

  private boolean accept(char expected) {
    boolean found = peek() == expected;
    position += found ? 1 : 0;
    return found;
  }

  private String place() {
    return "in the formula " + Words.quote(text) + ", at character " + (position + 1);
  }

  private InputException error(String problem, String remedy) {
    return new InputException(place(), problem, remedy + ".");
  }
}
