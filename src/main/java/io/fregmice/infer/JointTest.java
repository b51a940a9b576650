package io.fregmice.infer;

import io.fregmice.math.probability.Seed;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.fit.Balance;
import io.fregmice.model.formula.Term;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The hypothesis that several of a model's blocks are all zero.
 *
 * @param blocks their places in the layout, in order
 */
public record JointTest(String name, List<Integer> blocks) {
  /** A test and its outcome. */
  public record Result(String name, List<String> terms, Significance test) {}

  /** Returns a test for each formula term that has several blocks, then those that were named. */
  public static List<JointTest> all(Map<String, List<String>> asked, Layout layout) {
    Map<String, List<Integer>> known = new LinkedHashMap<>();
    List<JointTest> tests = new ArrayList<>();
    List<TermBlock> blocks = layout.blocks();
    for (Term term : layout.model().formula().terms()) {
      List<Integer> own =
          IntStream.range(0, blocks.size())
              .filter(j -> blocks.get(j).term().sameAs(term))
              .boxed()
              .toList();
      known.put(layout.model().formula().label(term), own);
      if (own.size() > 1) {
        tests.add(new JointTest(layout.model().formula().label(term), own));
      }
    }
    IntStream.range(0, blocks.size())
        .forEach(j -> known.putIfAbsent(blocks.get(j).name(), List.of(j)));
    asked.forEach(
        (name, terms) -> {
          String place = "analysis.tests." + Words.printable(name) + ": ";
          JointTest test =
              new JointTest(
                  name,
                  terms.stream()
                      .flatMap(term -> find(term, known, place).stream())
                      .distinct()
                      .sorted()
                      .toList());
          if (!tests.contains(test)) {
            if (tests.stream().anyMatch(other -> other.name.equals(name))) {
              throw new InputException(
                  place + "the formula's term of this name has its own test",
                  "Choose another name.");
            }
            tests.add(test);
          }
        });
    return tests;
  }

  private static List<Integer> find(String typed, Map<String, List<Integer>> known, String place) {
    List<Integer> exact = known.get(typed);
    return exact != null
        ? exact
        : known.entrySet().stream()
            .filter(entry -> sameTerm(entry.getKey(), typed))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        place + Words.quote(typed) + " is not a term of the model",
                        Words.suggest(typed, known.keySet())));
  }

  /** Whether two names differ only in case, spacing, backticks or the order of an interaction. */
  public static boolean sameTerm(String one, String other) {
    Function<String, List<String>> parts =
        name -> Stream.of(Words.folded(name).replace("`", "").split(":", -1)).sorted().toList();
    return parts.apply(one).equals(parts.apply(other));
  }

  /** Returns the coefficients of its blocks that have no penalty of their own. */
  List<Contrast> unpenalised(Layout layout) {
    return blocks.stream()
        .map(layout.blocks()::get)
        .filter(block -> !block.isPenalised())
        .map(block -> block.coefficient(layout, layout.columnsOf(block)).contrast())
        .toList();
  }

  /** Whether it has penalised blocks, and means the same of them under a {@link Balance}. */
  boolean balancesComponents(Layout layout) {
    List<Integer> penalised =
        blocks.stream().filter(block -> layout.blocks().get(block).isPenalised()).toList();
    return !penalised.isEmpty() && Balance.keeps(layout, penalised);
  }

  /** Returns the outcome, given those of the model's terms. */
  public Result on(
      Layout layout, Pool pool, List<TermResult> terms, Inference inference, Seed seed) {
    // The draws depend on the blocks alone, so adding one test changes no other.
    Seed own = seed.child("joint").child(blocks.toString());
    return new Result(
        name,
        blocks.stream().map(block -> terms.get(block).term().name()).toList(),
        blocks.size() == 1
            ? terms.get(blocks.get(0)).test()
            : new Tester(layout, inference).ofBlocks(pool, this, terms, own));
  }
}
