package io.fregmice.model.formula;

import static java.util.Objects.requireNonNull;

import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads a function of a formula, and names it as R does. */
final class CallParser {
  private static final Pattern TOKEN =
      Pattern.compile(
          "`[^`]*`|"
              + Definition.TEXT
              + "|"
              + FormulaParser.NAME.pattern()
              + "|(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|[<>=!]=|&&?|\\|\\|?|\\S");
  private static final Set<String> SPACED =
      Set.of("+", "-", "*", "<", ">", "<=", ">=", "==", "!=", "&", "|", "&&", "||", "=");
  private static final Map<String, Call.Kind> KINDS =
      Map.of(
          "scale",
          Call.Kind.SCALE,
          "factor",
          Call.Kind.FACTOR,
          "as.factor",
          Call.Kind.FACTOR,
          "s",
          Call.Kind.SMOOTH,
          "offset",
          Call.Kind.OFFSET,
          "concurrent",
          Call.Kind.CONCURRENT,
          "Surv",
          Call.Kind.SURVIVAL,
          "strata",
          Call.Kind.STRATA);
  private static final Set<String> SPLINES =
      Set.of("poly", "ns", "bs", "rcs", "pspline", "te", "ti", "af");

  private CallParser() {}

  /**
   * Takes a function's name and arguments. Returns the term's name, and its call unless it is a
   * plain variable.
   */
  static Map.Entry<String, Optional<Call>> parse(String function, List<String> given) {
    List<String> arguments = given.stream().map(CallParser::deparsed).toList();
    String first = arguments.get(0);
    if (SPLINES.contains(function)) {
      throw new InputException(
          function + "() is not supported",
          "Write s(" + first + ") for a smooth effect of a scalar");
    }
    if (function.equals("lf") || function.equals("ff")) {
      if (arguments.size() > 1) {
        throw new InputException(
            function + "() takes only the curve here", "Set its splines in analysis.basis");
      }
      return first.matches("`[^`]+`|" + FormulaParser.NAME.pattern())
          ? Map.entry(first.replace("`", ""), Optional.empty())
          : parse("I", given);
    }
    Call.Kind kind = KINDS.getOrDefault(function, Call.Kind.PLAIN);
    String name =
        function + "(" + (kind == Call.Kind.SMOOTH ? first : String.join(", ", arguments)) + ")";
    return Map.entry(
        name,
        Optional.of(
            switch (kind) {
              case PLAIN -> new Call(kind, definition(name), null, 0);
              case SMOOTH -> new Call(kind, definition(first), null, size(arguments));
              case SURVIVAL -> survival(arguments);
              case STRATA -> {
                if (arguments.size() > 1) {
                  throw new InputException(
                      "strata() takes one variable",
                      "Write strata(a) + strata(b) for their combinations");
                }
                yield new Call(kind, definition(first), null, 0);
              }
              case SCALE, FACTOR, OFFSET, CONCURRENT -> {
                if (arguments.size() > 1) {
                  throw new InputException(
                      function + "() takes one argument here",
                      "Set a factor's levels under variables, and centre by analysis.center");
                }
                yield new Call(kind, definition(first), null, 0);
              }
            }));
  }

  /** As in R, arguments are taken by name, and the rest in order. */
  private static Call survival(List<String> arguments) {
    List<String> names =
        arguments.size() == 2 ? List.of("time", "event") : List.of("time", "time2", "event");
    Map<Boolean, List<String>> named =
        arguments.stream()
            .collect(Collectors.partitioningBy(argument -> argument.matches("\\w+ = .*")));
    Iterator<String> unnamed = requireNonNull(named.get(false)).iterator();
    List<Definition> parts = new ArrayList<>();
    for (String name : names) {
      requireNonNull(named.get(true)).stream()
          .filter(argument -> argument.startsWith(name + " = "))
          .findFirst()
          .map(argument -> argument.substring(name.length() + 3))
          .or(() -> unnamed.hasNext() ? Optional.of(unnamed.next()) : Optional.empty())
          .ifPresent(text -> parts.add(definition(text)));
    }
    if (parts.size() != names.size() || arguments.size() != names.size()) {
      throw new InputException(
          "Surv() takes a time and a status, or an entry, an exit and a status",
          "Interval censoring is not supported");
    }
    int last = parts.size() - 1;
    return new Call(
        Call.Kind.SURVIVAL,
        parts.get(last - 1),
        parts.get(last),
        last > 1 ? parts.get(0) : null,
        0,
        null);
  }

  private static int size(List<String> arguments) {
    if (arguments.size() == 1) {
      return Call.SPLINES;
    }
    int size =
        arguments.size() == 2 && arguments.get(1).matches("k = \\d{1,3}")
            ? Integer.parseInt(arguments.get(1).substring(4))
            : 0;
    if (size < 4 || size > 100) {
      throw new InputException(
          "s() takes one scalar, and k from 4 to 100",
          "Write it as s(age) or s(age, k = 8), and s(age):arm for by");
    }
    return size;
  }

  /**
   * I() only shields arithmetic from the formula, and R's & and | are the expressions' && and ||.
   */
  static Definition definition(String text) {
    String enclosed = withNegationsEnclosed(text);
    Definition parsed =
        Definition.parse(
            TOKEN
                .matcher(enclosed)
                .replaceAll(
                    token ->
                        Matcher.quoteReplacement(
                            switch (token.group()) {
                              case "I" -> enclosed.startsWith("(", token.end()) ? "" : "I";
                              case "&", "|" -> token.group().repeat(2);
                              default -> token.group();
                            })));
    return new Definition(text, parsed.uses(), parsed.expression());
  }

  /**
   * In R, !a < b is !(a < b): a negation reaches to the next &, | or comma, or to its own
   * parenthesis.
   */
  private static String withNegationsEnclosed(String text) {
    StringBuilder enclosed = new StringBuilder();
    // For each parenthesis that is open, the negations that are open within it.
    Deque<Integer> open = new ArrayDeque<>(List.of(0));
    int from = 0;
    for (Matcher tokens = TOKEN.matcher(text); tokens.find(); from = tokens.end()) {
      String token = tokens.group();
      if (token.matches("[)&|,]+")) {
        enclosed.append(")".repeat(open.pop()));
        if (!token.equals(")") || open.isEmpty()) {
          open.push(0);
        }
      }
      enclosed.append(text, from, tokens.end());
      if (token.equals("(")) {
        open.push(0);
      } else if (token.equals("!")) {
        enclosed.append('(');
        open.push(open.pop() + 1);
      }
    }
    return enclosed + ")".repeat(open.pop());
  }

  /** Returns an expression with R's spacing and numbers. */
  private static String deparsed(String text) {
    StringBuilder written = new StringBuilder();
    boolean afterValue = false;
    for (Matcher tokens = TOKEN.matcher(text); tokens.find(); ) {
      String token = tokens.group();
      boolean value =
          token.length() > 1 ? !SPACED.contains(token) : Character.isLetterOrDigit(token.charAt(0));
      if (tokens.group(1) != null && !Double.isNaN(Words.number(token))) {
        token = BigDecimal.valueOf(Words.number(token)).stripTrailingZeros().toPlainString();
      }
      if (token.matches("'[^\"]*'")) {
        token = '"' + token.substring(1, token.length() - 1) + '"';
      }
      written.append(
          afterValue && SPACED.contains(token)
              ? " " + token + " "
              : token.equals(",") ? ", " : afterValue && value ? " " + token : token);
      afterValue = value || token.equals(")");
    }
    return written.toString();
  }
}
