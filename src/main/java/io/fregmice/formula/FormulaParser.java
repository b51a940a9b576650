package io.fregmice.formula;

import io.fregmice.data.InputException;
import io.fregmice.data.Limits;
import io.fregmice.data.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Recursive descent over R's operators, loosest first: {@code + -}, then {@code *}, then {@code :}.
 */
final class FormulaParser {
  static final Pattern NAME = Pattern.compile("(?:\\p{L}|[._][\\p{L}._])[\\p{L}\\p{M}\\p{N}._]*");

  private final String text;
  private final List<String> appearance = new ArrayList<>();
  private int position;
  private int depth;
  private boolean intercept = true;

  FormulaParser(String text) {
    this.text = text.replace('\u00a0', ' ');
  }

  Formula parse() {
    if (text.indexOf('~') < 0) {
      throw error("there is no ~. Write it as response ~ predictors");
    }
    if (text.replaceAll("`[^`]*`", "").contains("|")) {
      throw error(
          "random effects are not supported. For repeated visits, name the subject's column in"
              + " data.cluster");
    }
    String response = peek() == '~' ? "" : name();
    if (!accept('~')) {
      throw error(
          "expected ~ after one response. Put a name that has spaces or signs in backticks");
    }
    Set<Set<String>> terms = sum();
    peek();
    if (position < text.length()) {
      throw error("expected +, -, * or :. Put a name that has spaces or signs in backticks");
    }
    Formula formula =
        new Formula(
            response,
            intercept,
            terms.stream()
                .map(term -> new Term(appearance.stream().filter(term::contains).toList()))
                .toList());
    if (formula.predictors().contains(response)) {
      throw error(
          "the response "
              + Words.quote(response)
              + " is also a predictor. Remove it from the right side");
    }
    if (!intercept && terms.isEmpty()) {
      throw error("it has no terms. Add a predictor or keep the intercept");
    }
    return formula;
  }

  private Set<Set<String>> sum() {
    Set<Set<String>> terms = new LinkedHashSet<>();
    boolean subtract = accept('-');
    do {
      char next = peek();
      if ((next == '0' || next == '1') && !continuesName(position + 1)) {
        position++;
        intercept = (next == '1') != subtract;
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
    Set<Set<String>> terms = atom();
    while (accept(':')) {
      terms = cross(terms, atom());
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
      if (!accept(')')) {
        throw error("expected ). Close the parenthesis");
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
        throw error("expected a name and a closing backtick");
      }
      String name = text.substring(position, end);
      position = end + 1;
      return name;
    }
    Matcher matcher = NAME.matcher(text).region(position, text.length());
    if (!matcher.lookingAt()) {
      throw error(
          "expected a variable's name. List each predictor, in backticks if its name starts with a"
              + " digit or sign");
    }
    position = matcher.end();
    if (peek() == '(') {
      throw error(
          "functions such as "
              + matcher.group()
              + "() are not supported. Name a curve as it is, declare a factor under variables, and"
              + " put a transformed variable in a column of its own");
    }
    return matcher.group();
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

  private InputException error(String problem) {
    return new InputException(
        "in the formula "
            + Words.quote(text)
            + ", at character "
            + (position + 1)
            + ": "
            + problem
            + ".");
  }
}
