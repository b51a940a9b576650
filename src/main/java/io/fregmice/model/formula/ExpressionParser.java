package io.fregmice.model.formula;

import static java.util.stream.Collectors.joining;

import com.ezylang.evalex.config.ExpressionConfiguration;
import com.ezylang.evalex.config.FunctionDictionaryIfc;
import com.ezylang.evalex.data.EvaluationValue;
import com.ezylang.evalex.functions.AbstractFunction;
import com.ezylang.evalex.functions.FunctionIfc;
import com.ezylang.evalex.functions.FunctionParameter;
import com.ezylang.evalex.operators.InfixOperator;
import com.ezylang.evalex.operators.OperatorIfc;
import com.ezylang.evalex.operators.arithmetic.InfixPowerOfOperator;
import com.ezylang.evalex.parser.ASTNode;
import com.ezylang.evalex.parser.ParseException;
import com.ezylang.evalex.parser.Token;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Turns text into an {@link Expression}. EvalEx parses it; its evaluator, on BigDecimal, is too
 * slow for a value per subject and replicate, and never runs.
 */
public final class ExpressionParser {
  private static final int LONGEST = 1_000;
  private static final int MOST_NODES = 10_000;
  private static final int DEEPEST = 500;

  @SuppressWarnings("unchecked") // EvalEx takes generic varargs.
  private static final ExpressionConfiguration SYNTAX =
      ExpressionConfiguration.builder()
          .functionDictionary(new AnyFunction())
          .powerOfPrecedence(OperatorIfc.OPERATOR_PRECEDENCE_POWER_HIGHER)
          .arraysAllowed(false)
          .structuresAllowed(false)
          .implicitMultiplicationAllowed(false)
          .build()
          .withAdditionalOperators(Map.entry("^-", new NegativePower()));

  /** With −x^2 read as −(x^2), EvalEx cannot parse 10^-3 unless ^- is one operator. */
  @InfixOperator(precedence = OperatorIfc.OPERATOR_PRECEDENCE_POWER_HIGHER, leftAssociative = false)
  private static final class NegativePower extends InfixPowerOfOperator {}

  /** Lets the parser take any name as a function. Which ones exist is checked afterwards. */
  @FunctionParameter(name = "arguments", isVarArg = true)
  private static final class AnyFunction extends AbstractFunction implements FunctionDictionaryIfc {
    @Override
    public EvaluationValue evaluate(
        com.ezylang.evalex.Expression expression, Token token, EvaluationValue... values) {
      throw new UnsupportedOperationException("expressions are only parsed");
    }

    @Override
    public void addFunction(String name, FunctionIfc function) {
      throw new UnsupportedOperationException("the functions are fixed");
    }

    @Override
    public FunctionIfc getFunction(String name) {
      return this;
    }
  }

  private final Map<String, String> definitions;
  private final List<String> slots;
  private final Deque<String> expanding = new ArrayDeque<>();
  private int nodes;

  private ExpressionParser(Map<String, String> definitions, List<String> slots) {
    this.definitions = definitions;
    this.slots = slots;
  }

  /**
   * Parses an expression.
   *
   * @param definitions names that stand for other expressions
   * @param slots the names of the values that will be supplied, such as t, z1 or sum(Y)
   */
  public static Expression parse(String text, Map<String, String> definitions, List<String> slots) {
    return new ExpressionParser(definitions, slots).parse(text, 0);
  }

  private Expression parse(String text, int depth) {
    Limits.check(
        text.length(), LONGEST, "characters in an expression", "Name its parts under define.");
    ASTNode tree;
    try {
      tree =
          new com.ezylang.evalex.Expression(text.replaceAll("\\^\\s+-", "^-"), SYNTAX)
              .getAbstractSyntaxTree();
    } catch (ParseException | RuntimeException e) {
      throw new InputException(
              Words.quote(text)
                  + " is not an expression"
                  + (e instanceof ParseException
                      ? " (" + Words.printable(String.valueOf(e.getMessage())) + ")"
                      : ""),
              "Write it as in 0.3*exp(t/5).")
          .causedBy(e);
    }
    return convert(tree, depth);
  }

  private Expression convert(ASTNode node, int depth) {
    Limits.check(++nodes, MOST_NODES, "operations in an expression", "Simplify it.");
    Limits.check(depth, DEEPEST, "nested operations in an expression", "Simplify it.");
    String text = node.getToken().getValue();
    List<ASTNode> children = node.getParameters();
    if (node.getToken().getType() == Token.TokenType.NUMBER_LITERAL
        && !Double.isNaN(Words.number(text))) {
      return new Expression.Constant(Words.number(text));
    }
    if (node.getToken().getType() == Token.TokenType.VARIABLE_OR_CONSTANT) {
      return name(text, depth);
    }
    if (node.getToken().getType() == Token.TokenType.STRING_LITERAL) {
      throw new InputException(
          "text can only be compared with a factor",
          "In a job, write it as sex == \"F\". In a study's expressions a factor stands for its"
              + " level's index from 0, as in sex == 1.");
    }
    if (children.size() == 1 && (text.equals("sum") || text.equals("mean"))) {
      return name(text + "(" + children.get(0).getToken().getValue() + ")", depth);
    }
    List<Expression> arguments = children.stream().map(child -> convert(child, depth + 1)).toList();
    if (text.equals("if") && arguments.size() == 3) {
      return new Expression.Choice(arguments.get(0), arguments.get(1), arguments.get(2));
    }
    Operation operation =
        Arrays.stream(Operation.values())
            .filter(known -> known.symbol.equals(text) && known.arguments == arguments.size())
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        Words.quote(text)
                            + " with "
                            + Words.count(arguments.size(), "argument")
                            + " is not known",
                        "The functions are "
                            + Arrays.stream(Operation.values())
                                .map(known -> known.symbol)
                                .filter(symbol -> Character.isLetter(symbol.charAt(0)))
                                .collect(joining(", "))
                            + " and if; and for a curve, sum and mean, and in a job peak, trough"
                            + " and peak_at. In a formula, s, scale, factor and offset must stand"
                            + " outermost."));
    return new Expression.Call(operation, arguments.get(0), arguments.get(arguments.size() - 1));
  }

  private Expression name(String name, int depth) {
    if (slots.contains(name)) {
      return new Expression.Slot(slots.indexOf(name));
    }
    String definition =
        definitions.getOrDefault(name, name.equals("pi") ? Double.toString(Math.PI) : null);
    if (definition == null) {
      throw new InputException(
          Words.quote(name) + " is not known here",
          Words.suggest(
              name,
              Stream.concat(slots.stream(), new TreeSet<>(definitions.keySet()).stream())
                  .toList()));
    }
    if (expanding.contains(name)) {
      throw new InputException(Words.quote(name) + " is defined by itself", "Break the circle.");
    }
    expanding.push(name);
    Expression expression = parse(definition, depth + 1);
    expanding.pop();
    return expression;
  }
}
