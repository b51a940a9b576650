package io.fregmice.pool;

import io.fregmice.data.Seed;
import io.fregmice.regress.Layout;
import java.util.List;
import java.util.stream.IntStream;

/** A pooled term with its band and test. */
public record TermResult(Coefficient term, Pooled[] values, Band band) {
  private static final int DRAWS = 10_000;

  /** Returns every term of a pooled model. */
  public static List<TermResult> of(Layout layout, Pool pool, Intervals intervals, Seed seed) {
    List<Coefficient> terms = Coefficient.of(layout);
    return IntStream.range(0, terms.size())
        .parallel()
        .mapToObj(
            j -> {
              Contrast contrast = terms.get(j).contrast();
              Pooled[] values = pool.evaluate(contrast);
              return new TermResult(
                  terms.get(j),
                  values,
                  Band.of(
                      pool,
                      contrast,
                      values,
                      intervals,
                      DRAWS,
                      seed.child("bands").child(j).start()));
            })
        .toList();
  }
}
