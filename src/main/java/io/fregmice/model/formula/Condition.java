package io.fregmice.model.formula;

import static java.util.stream.Collectors.joining;

import io.fregmice.message.InputException;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a condition on rows as R writes it: with &, |, %in%, TRUE and FALSE. */
public final class Condition {
  private static final String NAME = "`[^`]+`|" + FormulaParser.NAME.pattern();
  private static final Pattern VALUE = Pattern.compile(Definition.TEXT + "|[^,\\s\"']+");

  /** A text or a name, which may be followed by the values that it is to be among. */
  private static final Pattern PIECE =
      Pattern.compile(
          Definition.TEXT
              + "|("
              + NAME
              + ")(?:\\s*%in%\\s*c\\(((?:"
              + Definition.TEXT
              + "|[^()\"'])++)\\))?");

  private Condition() {}

  public static Definition parse(String text) {
    Definition parsed =
        CallParser.definition(
            PIECE.matcher(text).replaceAll(piece -> Matcher.quoteReplacement(plain(piece))));
    return new Definition(text, parsed.uses(), parsed.expression());
  }

  private static String plain(MatchResult piece) {
    if (piece.group(2) != null) {
      return VALUE
          .matcher(piece.group(2))
          .results()
          .map(value -> piece.group(1) + " == " + value.group())
          .collect(joining(" | ", "(", ")"));
    }
    return switch (piece.group()) {
      case "TRUE" -> "1";
      case "FALSE" -> "0";
      case "is.na" ->
          throw new InputException(
              "a subset cannot depend on which values are missing",
              "Leave is.na() out: those values are imputed, and the complete cases are fitted"
                  + " beside them.");
      default -> piece.group();
    };
  }
}
