package io.fregmice.pipeline.scheduler;

import io.fregmice.math.linear.Numerics;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** Runs another scheduler's tasks with native numerics, and tells which library each one had. */
record NativeScheduler(Scheduler scheduler, Consumer<Library> listener) implements Scheduler {
  private record Signed<O extends Serializable>(O output, Library library)
      implements Serializable {}

  private record SignedWork<I extends Serializable, O extends Serializable>(Work<I, O> work)
      implements Work<I, Signed<O>> {
    @Override
    public Signed<O> apply(I input) {
      return new Signed<>(Numerics.NATIVE.run(() -> work.apply(input)), Library.here());
    }

    @Override
    public String describe(List<I> inputs) {
      return work.describe(inputs);
    }
  }

  /** Only the output is signed, since the state may stay with its executor. */
  private record SignedPartials<
          I extends Serializable, O extends Serializable, S extends Mergeable<S>>(
      Work<I, Partial<O, S>> work) implements Work<I, Partial<Signed<O>, S>> {
    @Override
    public Partial<Signed<O>, S> apply(I input) {
      Partial<O, S> partial = Numerics.NATIVE.run(() -> work.apply(input));
      return new Partial<>(new Signed<>(partial.output(), Library.here()), partial.state());
    }

    @Override
    public String describe(List<I> inputs) {
      return work.describe(inputs);
    }
  }

  private <O extends Serializable> O heard(Signed<O> signed) {
    listener.accept(signed.library);
    return signed.output;
  }

  @Override
  public <I extends Serializable, O extends Serializable> Results<O> run(
      Work<I, O> work, Supplier<Optional<I>> inputs) {
    Results<Signed<O>> results = scheduler.run(new SignedWork<>(work), inputs);
    return new Results<>() {
      @Override
      public Optional<O> next() {
        return results.next().map(signed -> heard(signed));
      }

      @Override
      public void close() {
        results.close();
      }
    };
  }

  @Override
  public <I extends Serializable, O extends Serializable, S extends Mergeable<S>> S reduce(
      Work<I, Partial<O, S>> work, Supplier<Optional<I>> inputs, ObjIntConsumer<O> outputs) {
    return scheduler.reduce(
        new SignedPartials<>(work), inputs, (signed, task) -> outputs.accept(heard(signed), task));
  }

  @Override
  public int slots() {
    return scheduler.slots();
  }

  @Override
  public void requireMemory(double sharedBytes, double bytesPerTask) {
    scheduler.requireMemory(sharedBytes, bytesPerTask);
  }

  @Override
  public Map<String, String> describe() {
    return scheduler.describe();
  }
}
