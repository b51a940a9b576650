package io.fregmice.pool;

import io.fregmice.data.Seed;
import io.fregmice.design.Coefficient;
import io.fregmice.design.Contrast;
import io.fregmice.design.Layout;
import java.util.List;
import java.util.stream.IntStream;

/** A pooled term with its band and test. */
public record TermResult(Coefficient term, Pooled[] values, Band band) {
  /** Returns every term of a pooled model. */
  public static List<TermResult> of(Layout layout, Pool pool, Inference inference, Seed seed) {
    List<Coefficient> terms = layout.coefficients();
    IntStream places = IntStream.range(0, terms.size());
    return (inference.bandDraws() > 0 ? places.parallel() : places)
        .mapToObj(
            j -> {
              Contrast contrast = terms.get(j).contrast();
              Pooled[] values = pool.evaluate(contrast);
              return new TermResult(
                  terms.get(j),
                  values,
                  inference.bandDraws() == 0
                      ? Band.NONE
                      : Band.of(
                          pool,
                          contrast,
                          values,
                          inference.intervals(),
                          inference.bandDraws(),
                          seed.child("bands").child(j).start()));
            })
        .toList();
  }
}
