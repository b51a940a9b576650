package io.fregmice.app.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fregmice.message.InputException;
import io.fregmice.pipeline.scheduler.Partial;
import io.fregmice.pipeline.scheduler.ThisThread;
import io.fregmice.pipeline.scheduler.Work;
import io.fregmice.testing.Bracketed;
import io.fregmice.testing.SharedSpark;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparkSchedulerTest {
  private final SparkScheduler scheduler = SparkScheduler.borrowing(SharedSpark.SESSION);
  private final JavaSparkContext context =
      JavaSparkContext.fromSparkContext(SharedSpark.SESSION.sparkContext());

  /** An input's first element is its number, and the rest is ballast. */
  private record Numbering(int padding) implements Work<int[], Partial<Integer, Bracketed>> {
    @Override
    public Partial<Integer, Bracketed> apply(int[] input) {
      if (input[0] < 0) {
        throw new InputException("a negative input");
      }
      return new Partial<>(input[0], new Bracketed(input[0] + "_".repeat(padding)));
    }

    @Override
    public String describe(List<int[]> inputs) {
      return "number";
    }
  }

  private static Supplier<Optional<int[]>> inputs(IntStream numbers, int length) {
    Iterator<Integer> left = numbers.iterator();
    return () -> {
      if (!left.hasNext()) {
        return Optional.empty();
      }
      int[] input = new int[length];
      input[0] = left.next();
      return Optional.of(input);
    };
  }

  @Test
  void slotsAreCoresWhateverTheDefaultParallelism() {
    assertThat(context.defaultParallelism()).isEqualTo(3);
    assertThat(scheduler.slots()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8, 11, 71})
  void executorsMergeAlongTheTreeOfOneThread(int tasks) {
    List<Integer> heard = new ArrayList<>();
    Bracketed total =
        scheduler.reduceOnExecutors(
            new Numbering(0), inputs(IntStream.range(0, tasks), 1), (out, task) -> heard.add(out));
    assertThat(total)
        .isEqualTo(
            new ThisThread()
                .reduce(new Numbering(0), inputs(IntStream.range(0, tasks), 1), (out, task) -> {}));
    assertThat(heard).isEqualTo(IntStream.range(0, tasks).boxed().toList());
    assertThat(context.getPersistentRDDs()).isEmpty();
  }

  /** This total is as large as all the states together, so they would double the traffic. */
  @Test
  void onlyTheTotalComesToTheDriver() throws TimeoutException {
    AtomicLong received = new AtomicLong();
    SparkListener meter =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd end) {
            received.addAndGet(end.taskMetrics() == null ? 0 : end.taskMetrics().resultSize());
          }
        };
    context.sc().addSparkListener(meter);
    scheduler.reduceOnExecutors(
        new Numbering(50_000), inputs(IntStream.range(0, 10), 1), (out, task) -> {});
    context.sc().listenerBus().waitUntilEmpty(120_000);
    context.sc().removeSparkListener(meter);
    assertThat(received.get()).isBetween(500_000L, 700_000L);
  }

  @Test
  void statesThatAreLostAreMadeAgainFromLargeInputs() {
    Bracketed total =
        scheduler.reduceOnExecutors(
            new Numbering(0),
            inputs(IntStream.range(0, 5), 100_000),
            (out, task) -> context.getPersistentRDDs().values().forEach(JavaRDD::unpersist));
    assertThat(total.text()).isEqualTo("(((0 1) (2 3)) 4)");
  }

  @Test
  void aRefusalEndsAReductionAndLeavesNothingCached() {
    assertThatThrownBy(
            () ->
                scheduler.reduceOnExecutors(
                    new Numbering(0), inputs(IntStream.of(0, -1, 2), 1), (out, task) -> {}))
        .isInstanceOf(InputException.class)
        .hasMessage("a negative input");
    assertThat(context.getPersistentRDDs()).isEmpty();
  }

  /** Its tasks, which run in this process, wait until a wave of four has been submitted. */
  private record Waiting() implements Work<int[], Boolean> {
    static final CountDownLatch WIDE = new CountDownLatch(1);
    static final AtomicInteger REGISTERED = new AtomicInteger();
    static final List<Integer> WIDTHS = new ArrayList<>();

    @Override
    public Boolean apply(int[] input) {
      REGISTERED.set(4);
      try {
        return WIDE.await(1, TimeUnit.MINUTES);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }

    @Override
    public String describe(List<int[]> inputs) {
      WIDTHS.add(inputs.size());
      if (inputs.size() == 4) {
        WIDE.countDown();
      }
      return "wait";
    }
  }

  @Test
  void executorsThatComeLateAreGivenWorkBeforeTheFirstWaveEnds() {
    Capacity late = new Capacity(Waiting.REGISTERED::get, 0);
    // As in a Spark that the command starts; under a limit, no wave is wider than one task.
    context.sc().conf().set(ResultLimit.KEY, "0");
    try (Waves<int[], Boolean> waves =
        new Waves<>(
            context,
            late,
            new Waiting(),
            inputs(IntStream.range(0, 9), 1),
            false,
            context.sc().longAccumulator())) {
      IntStream.range(0, 9).forEach(task -> assertThat(waves.next()).contains(true));
    } finally {
      context.sc().conf().remove(ResultLimit.KEY);
    }
    assertThat(Waiting.WIDTHS).startsWith(1).contains(4);
  }

  @Test
  void dynamicAllocationIsAskedForAllThatItMayGive() {
    SparkConf conf = new SparkConf(false).set("spark.executor.cores", "4");
    assertThat(new Capacity(() -> 0, Capacity.invitation(conf)).demand()).isEqualTo(3);
    conf.set("spark.dynamicAllocation.enabled", "true")
        .set("spark.dynamicAllocation.maxExecutors", "10");
    assertThat(new Capacity(() -> 0, Capacity.invitation(conf)).demand()).isEqualTo(40);
    assertThat(new Capacity(() -> 40, Capacity.invitation(conf)).demand()).isEqualTo(120);
  }

  @Test
  void sparkConnectIsRefused() {
    assertThatThrownBy(() -> SparkScheduler.on("sc://127.0.0.1"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("Spark Connect", "spark-submit");
  }
}
