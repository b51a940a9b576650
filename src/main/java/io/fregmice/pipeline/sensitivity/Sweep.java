package io.fregmice.pipeline.sensitivity;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.chain.Shift;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.infer.Inference;
import io.fregmice.infer.Questions;
import io.fregmice.infer.TermResult;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import io.fregmice.pipeline.Drawing;
import io.fregmice.pipeline.Fitted;
import io.fregmice.pipeline.Pipeline;
import io.fregmice.pipeline.ShiftedWork;
import io.fregmice.pipeline.StreamListener;
import io.fregmice.pipeline.StreamResult;
import io.fregmice.pipeline.scheduler.MergeTree;
import io.fregmice.pipeline.scheduler.Scheduler;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Computes the combinations of a grid that a ledger lacks. It hears the run's own streams, to
 * measure shifts from.
 */
public final class Sweep implements StreamListener {
  /** A stream that is quicker than this is not worth saving apart from its combination. */
  private static final double WORTH_SAVING = 1;

  private final List<Entry> entries;
  private final Cohort cohort;
  private final Layout layout;
  private final Inference inference;
  private final ShiftedWork work;

  /** The number of streams that the run itself had. */
  private int m;

  private final Map<String, double[][]> sums = new TreeMap<>();

  /** Hears how many of so many streams are done. */
  public interface Listener {
    void progress(long done, long total);
  }

  /**
   * Refuses entries that cannot be carried out.
   *
   * @param others complete variables that may pick rows, though they are not the job's
   */
  public Sweep(
      List<Entry> entries,
      Pipeline pipeline,
      List<Column> others,
      Drawing drawing,
      Inference asked,
      Seed seed) {
    this.entries = entries;
    layout = pipeline.layout();
    cohort =
        pipeline
            .cohort()
            .withColumns(
                Stream.concat(pipeline.cohort().columns().stream(), others.stream()).toList());
    List<PlannedModel> plans = pipeline.plans(new Events());
    entries.forEach(entry -> entry.require(cohort, plans, drawing.settings().by()));
    for (Entry entry : entries) {
      Shift own = entry.shift(1, cohort);
      if (entries.stream()
          .map(other -> other.shift(1, cohort))
          .anyMatch(
              other ->
                  other.variable().equals(own.variable())
                      && other.rows().intersects(own.rows())
                      && own.delta() * other.delta() != 0
                      && other.level() != own.level())) {
        throw new InputException(
            "sensitivity." + Words.printable(entry.name()) + ".level",
            "another entry moves another level in the same rows",
            "Give them different rows, or jobs of their own.");
      }
    }
    inference =
        new Inference(
            asked.covariance(),
            asked.intervals(),
            asked.bandDraws(),
            new Questions(List.of(), List.of(), List.of(), asked.questions().contrasts(), false));
    work = new ShiftedWork(pipeline.cohort(), layout, drawing, inference, seed);
  }

  @Override
  public void finished(int stream, StreamResult result) {
    result
        .imputation()
        .rows()
        .forEach(
            (name, rows) -> {
              Variable variable = cohort.variable(name);
              // Levels cannot be averaged, so a row of categories is kept as a count of each.
              boolean nominal = variable.type() == VariableType.CATEGORICAL;
              double[][] sum =
                  sums.computeIfAbsent(
                      name,
                      unused ->
                          new double[rows.length]
                              [nominal ? variable.levels().size() : rows[0].length]);
              if (nominal) {
                IntStream.range(0, rows.length).forEach(i -> sum[i][(int) rows[i][0]]++);
              } else {
                Matrices.addScaled(sum, 1, rows);
              }
            });
  }

  /** Takes the run's own results, which are those of all zeros. */
  public Sensitivity run(
      Fitted plain, Scheduler scheduler, Ledger ledger, Listener listener, Events events) {
    m = plain.pool().count();
    List<TermResult> terms =
        inference.questions().contrasts().isEmpty()
            ? plain.terms()
            : work.terms(plain.pool(), inference);
    Map<String, Double> unmoved = new LinkedHashMap<>();
    sums.keySet().stream()
        .filter(name -> cohort.variable(name).type() != VariableType.CATEGORICAL)
        .forEach(name -> unmoved.put(name, 0.0));
    ledger.save(
        key(new double[entries.size()]), new Scenario(Scenario.of(terms), unmoved, List.of()));
    Map<String, double[]> wanted = new LinkedHashMap<>();
    Stream.concat(
            Sensitivity.grid(entries).stream(),
            IntStream.range(0, entries.size())
                .boxed()
                .flatMap(e -> Sensitivity.axis(entries, e).stream()))
        .forEach(values -> wanted.put(key(values), values));
    List<double[]> fresh =
        wanted.values().stream()
            .filter(values -> ledger.load(key(values), Scenario.class).isEmpty())
            .toList();
    if (!fresh.isEmpty()) {
      compute(fresh, scheduler, ledger, listener);
    }
    Function<double[], Scenario> scenarios =
        values -> ledger.load(key(values), Scenario.class).orElseThrow();
    Set<List<String>> known =
        events.counts().keySet().stream()
            .map(event -> List.of(event.variable(), event.code().key()))
            .collect(Collectors.toSet());
    wanted.values().stream()
        .map(scenarios)
        .flatMap(scenario -> scenario.warnings().stream())
        .filter(event -> known.add(List.of(event.variable(), event.code().key())))
        .forEach(
            event ->
                events
                    .inComparison("sensitivity")
                    .about(event.variable())
                    .warn(event.code(), event.sentence()));
    return new Sensitivity(
        entries,
        terms.stream().map(TermResult::term).toList(),
        layout::isConstant,
        inference.intervals().level(),
        scenarios);
  }

  private void compute(
      List<double[]> fresh, Scheduler scheduler, Ledger ledger, Listener listener) {
    long total = (long) fresh.size() * m;
    PrimitiveIterator.OfLong tasks = LongStream.range(0, total).iterator();
    Supplier<Optional<ShiftedWork.Input>> inputs =
        () -> {
          while (tasks.hasNext()) {
            long task = tasks.nextLong();
            double[] values = fresh.get((int) (task / m));
            int stream = (int) (task % m) + 1;
            if (ledger.load(key(values, stream), ShiftedWork.Output.class).isEmpty()) {
              return Optional.of(new ShiftedWork.Input(stream, shifts(values)));
            }
          }
          return Optional.empty();
        };
    long done = 0;
    try (Scheduler.Results<ShiftedWork.Output> results = scheduler.run(work, inputs)) {
      for (double[] values : fresh) {
        MergeTree<ShiftedWork.Output> tree = new MergeTree<>();
        for (int stream = 1; stream <= m; stream++) {
          String key = key(values, stream);
          tree.add(
              stream - 1,
              ledger
                  .load(key, ShiftedWork.Output.class)
                  .orElseGet(
                      () -> {
                        ShiftedWork.Output output = results.next().orElseThrow();
                        if (output.seconds() > WORTH_SAVING) {
                          ledger.save(key, output);
                        }
                        return output;
                      }));
          listener.progress(++done, total);
        }
        ledger.save(key(values), scenario(tree.total(), shifts(values)));
        IntStream.rangeClosed(1, m).forEach(stream -> ledger.delete(key(values, stream)));
      }
    }
  }

  private Scenario scenario(ShiftedWork.Output all, List<Shift> shifts) {
    Map<String, Double> moved = new LinkedHashMap<>();
    all.sums()
        .forEach(
            (name, sum) -> {
              if (!Double.isNaN(sum)) {
                moved.put(name, (sum - unshifted(name, shifts)) / m);
              }
            });
    return new Scenario(
        Scenario.of(work.terms(all.pool(), inference)),
        moved,
        all.events().counts().entrySet().stream()
            // With few gaps, one stream can put most of them on a bound by chance.
            .filter(
                event ->
                    event.getKey().isWarning()
                        && (event.getKey().code() != EventCode.SHIFT_ON_BOUND
                            || 2 * event.getValue() > m))
            .map(Map.Entry::getKey)
            .toList());
  }

  /**
   * Returns the sum over the run's own streams of what {@link ShiftedWork#meanImputed} measures.
   */
  private double unshifted(String name, List<Shift> shifts) {
    Column column = cohort.column(name);
    double[][] rows = requireNonNull(sums.get(name));
    if (column.variable().type() != VariableType.CATEGORICAL) {
      return ShiftedWork.meanImputed(column, rows, shifts);
    }
    int level =
        shifts.stream()
            .filter(shift -> shift.variable().equals(name) && shift.delta() != 0)
            .mapToInt(Shift::level)
            .findFirst()
            .orElseThrow();
    return ShiftedWork.meanImputed(
        new Column(Variable.scalar(name, VariableType.COUNT), column.rows()),
        Matrices.columns(rows, new int[] {level}),
        shifts);
  }

  /**
   * Returns the places of the entries that are not at zero, in an order that adding others keeps.
   */
  private Stream<Integer> active(double[] values) {
    return IntStream.range(0, values.length)
        .filter(e -> values[e] != 0)
        .boxed()
        .sorted(Comparator.comparing(e -> entries.get(e).key(values[e])));
  }

  private List<Shift> shifts(double[] values) {
    return active(values).map(e -> entries.get(e).shift(values[e], cohort)).toList();
  }

  private String key(double[] values) {
    return m + " streams of " + active(values).map(e -> entries.get(e).key(values[e])).toList();
  }

  private String key(double[] values, int stream) {
    return key(values) + ": " + stream;
  }
}
