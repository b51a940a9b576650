package io.fregmice.impute.latent;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.impute.latent.margin.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RowIntervalsTest {
  @Test
  void everyRowComesBackAsItWasPut() {
    Random random = new Random(1);
    Interval pile = new Interval(Double.NEGATIVE_INFINITY, 0.3);
    List<Interval> kinds = List.of(Interval.EXACT, Interval.EXACT, pile, pile, new Interval(1, 2));
    Interval[][] rows = new Interval[200][3];
    RowIntervals kept = new RowIntervals(rows.length, 3);
    for (int i = 0; i < rows.length; i++) {
      Arrays.setAll(rows[i], t -> kinds.get(random.nextInt(kinds.size())));
      kept.put(i, rows[i].clone());
    }
    for (int i = 0; i < rows.length; i++) {
      assertThat(kept.get(i)).containsExactly(rows[i]);
    }
  }
}
