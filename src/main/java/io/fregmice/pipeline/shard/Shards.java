package io.fregmice.pipeline.shard;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A cohort's shards, as tasks know them.
 *
 * @param rows each shard's places in the cohort, in increasing order
 * @param sampled the shards from which the models are planned
 */
@SuppressWarnings("serial") // The lists are serializable.
public record Shards(Shelf shelf, List<Parcel<Cohort>> parcels, int[][] rows, List<Integer> sampled)
    implements Serializable {
  public int count() {
    return rows.length;
  }

  public Cohort get(int shard) {
    return shelf.get(parcels.get(shard));
  }

  /** Returns the places of the sampled shards' rows, in increasing order. */
  public int[] sampledRows() {
    return sampled.stream().flatMapToInt(shard -> Arrays.stream(rows[shard])).sorted().toArray();
  }

  /**
   * Returns the sampled shards as one cohort, in the order of the whole, whose structure this is.
   */
  public Cohort sample(Structure whole) {
    int[] places = sampledRows();
    Map<String, Column> columns = new LinkedHashMap<>();
    for (int shard : sampled) {
      for (Column column : get(shard).columns()) {
        double[][] all =
            columns
                .computeIfAbsent(
                    column.name(),
                    unused -> new Column(column.variable(), new double[places.length][]))
                .rows();
        IntStream.range(0, rows[shard].length)
            .forEach(i -> all[Arrays.binarySearch(places, rows[shard][i])] = column.rows()[i]);
      }
    }
    return new Cohort(
        List.copyOf(columns.values()),
        places.length == whole.size() ? whole : whole.select(places));
  }
}
