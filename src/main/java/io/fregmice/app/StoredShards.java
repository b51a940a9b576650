package io.fregmice.app;

import io.fregmice.app.input.CurveFunctions;
import io.fregmice.app.job.Job;
import io.fregmice.app.output.StoredParts;
import io.fregmice.app.output.StoredRun;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.Variable;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.derived.Calls;
import io.fregmice.impute.derived.Derived;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.ShardedAnalysis;
import io.fregmice.model.formula.Formula;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.Work;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.ShardedCohort;
import io.fregmice.pipeline.shard.Shards;
import io.fregmice.pipeline.shard.Shelf;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts the shards of stored imputations on a shelf, with the functions of a new formula. */
record StoredShards(StoredRun run, Formula formula, Cohort cohort) {
  /** Gives a shard the curves that the driver did not read. */
  private record Filling(StoredParts parts, CurveFunctions functions)
      implements ShardedCohort.Filling {
    @Override
    public Cohort filled(int shard, Cohort known, Events events) {
      Cohort own = known;
      for (Column column : parts.observed(shard)) {
        own =
            column.width() == 1
                ? own
                : own.with(new Column(known.variable(column.name()), column.rows()));
      }
      return functions.applied(own, row -> "row " + (row + 1) + " of shard " + (shard + 1));
    }
  }

  private record Reading(StoredParts parts, Shards shards, Formula formula, int m)
      implements Work<Integer, ArrayList<Parcel<Imputation>>> {
    @Override
    public ArrayList<Parcel<Imputation>> apply(Integer shard) {
      Cohort observed = shards.get(shard);
      return IntStream.rangeClosed(1, m)
          .mapToObj(
              imp ->
                  shards
                      .shelf()
                      .put(
                          Shelf.Life.THIS_RUN,
                          withCalls(
                              parts.imputation(imp, shard, observed),
                              observed,
                              new Calls(formula.calls()))))
          .collect(Collectors.toCollection(ArrayList::new));
    }

    @Override
    public String describe(List<Integer> numbers) {
      return "read the imputations of " + Words.count(numbers.size(), "shard");
    }
  }

  /** Returns an imputation with the values that a formula's functions take at their gaps. */
  static Imputation withCalls(Imputation stored, Cohort observed, Calls calls) {
    Cohort completed = stored.complete(observed);
    Map<String, double[][]> rows = new TreeMap<>(stored.rows());
    calls.byName().keySet().stream()
        .filter(name -> observed.column(name).incomplete().length > 0)
        .forEach(
            name -> rows.computeIfAbsent(name, unused -> calls.atGaps(name, observed, completed)));
    return new Imputation(rows, List.of());
  }

  private CurveFunctions functions() {
    return CurveFunctions.of(
        Derived.NONE,
        new Calls(formula.calls()),
        run.parts().variables().stream().filter(Variable::isCurve).map(Variable::name).toList());
  }

  /**
   * Whether the analysis goes shard by shard. One that cannot is refused if the data are too many.
   */
  boolean areUsed() {
    boolean served = ShardedAnalysis.serves(formula) && (run.isWhole() || functions().goRowByRow());
    if (!served && !run.isWhole()) {
      throw new InputException(
          "--formula",
          "it needs a curve whole, for scale(), factor() or a concurrent term beside random ones,"
              + " and this cohort is stored in shards",
          "Leave that out, or run the job again with this formula.");
    }
    return served && run.shards().length > 0;
  }

  CohortJob job(Job job, Scheduler scheduler, Shelf shelf, Events events) {
    ShardedCohort sharded =
        ShardedCohort.of(
            cohort,
            run.shards(),
            run.isWhole()
                ? ShardedCohort.Filling.Nothing.TO_FILL
                : new Filling(run.parts(), functions()),
            scheduler,
            shelf,
            events);
    Outline outline = sharded.outline();
    int m = outline.completeCases(formula.variables()).cardinality() < cohort.size() ? run.m() : 0;
    List<ArrayList<Parcel<Imputation>>> byShard =
        scheduler.all(
            new Reading(run.parts(), sharded.shards(), Calls.settled(formula, outline.cohort()), m),
            m == 0 ? 0 : run.shards().length,
            shard -> shard);
    return CohortJob.analysing(
        job,
        sharded,
        IntStream.range(0, m)
            .mapToObj(imp -> byShard.stream().map(own -> own.get(imp)).toList())
            .toList(),
        events);
  }
}
