package io.fregmice.model.formula;

import static java.util.Objects.requireNonNull;

import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes the summaries of curves out of an expression, and leaves a name in the place of each. */
final class SummaryParser {
  private static final String QUOTED = "`[^`]*`|" + Definition.TEXT;
  private static final Pattern START =
      Pattern.compile(QUOTED + "|(?<![\\p{L}\\p{N}._])(sum|mean|peak_at|peak|trough)\\s*\\(");
  private static final Pattern PUNCTUATION = Pattern.compile(QUOTED + "|[(),]");
  private static final Pattern END = Pattern.compile("(from|to)\\s*=\\s*(\\S+)");
  private static final Pattern NAME = Pattern.compile("`[^`]+`|" + FormulaParser.NAME.pattern());

  /** By the name that stands for each. No column can have such a name. */
  final Map<String, Definition.Use> uses = new HashMap<>();

  final String rest;

  SummaryParser(String text) {
    StringBuilder left = new StringBuilder();
    int from = 0;
    Matcher starts = START.matcher(text);
    for (int next = 0; next < text.length() && starts.find(next); ) {
      next = starts.end();
      if (starts.group(1) != null) {
        List<String> arguments = new ArrayList<>();
        next = readArguments(text, next, arguments);
        String name = "\n" + uses.size();
        uses.put(name, use(starts.group(1), arguments));
        left.append(text, from, starts.start()).append('`').append(name).append('`');
        from = next;
      }
    }
    rest = left + text.substring(from);
  }

  /** Returns the place after the parenthesis that closes them. */
  private static int readArguments(String text, int start, List<String> arguments) {
    Matcher marks = PUNCTUATION.matcher(text).region(start, text.length());
    for (int open = 0, from = start; marks.find(); ) {
      String mark = marks.group();
      if (open == 0 && (mark.equals(",") || mark.equals(")"))) {
        arguments.add(text.substring(from, marks.start()).strip());
        from = marks.end();
        if (mark.equals(")")) {
          return from;
        }
      } else {
        open += mark.equals("(") ? 1 : mark.equals(")") ? -1 : 0;
      }
    }
    throw new InputException(Words.quote(text) + " lacks a )", "Close the parenthesis.");
  }

  private static Definition.Use use(String function, List<String> arguments) {
    Definition.Summary kind = Definition.Summary.valueOf(function.toUpperCase(Locale.ROOT));
    String first = arguments.get(0);
    if (arguments.size() == 1
        && NAME.matcher(first).matches()
        && (kind == Definition.Summary.SUM || kind == Definition.Summary.MEAN)) {
      return new Definition.Use(first.replace("`", ""), kind);
    }
    Map<String, Double> ends = new HashMap<>();
    for (String argument : arguments.subList(1, arguments.size())) {
      Matcher end = END.matcher(argument);
      double value = end.matches() ? Words.number(requireNonNull(end.group(2))) : Double.NaN;
      if (Double.isNaN(value) || ends.put(end.group(1), value) != null) {
        throw new InputException(
            function
                + "() takes a curve, and numbers for from and to, but not "
                + Words.quote(argument),
            "Write it as in "
                + function
                + "(act, from = 6, to = 18). Gaps are imputed, so na.rm is not needed.");
      }
    }
    Definition curve = Definition.parse(first);
    return new Definition.Use(
        curve.variables().get(0),
        kind,
        "",
        new CurveSummary(
            curve,
            ends.getOrDefault("from", Double.NEGATIVE_INFINITY),
            ends.getOrDefault("to", Double.POSITIVE_INFINITY)));
  }
}
