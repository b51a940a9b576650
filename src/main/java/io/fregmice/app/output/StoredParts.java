package io.fregmice.app.output;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.files.Location;
import io.fregmice.impute.Imputation;
import io.fregmice.math.linear.Matrices;
import io.fregmice.message.InputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The parts of stored imputations, as any machine can read them. */
@SuppressWarnings("serial") // The collections are serializable.
public record StoredParts(
    Location.Address folder, List<Variable> variables, Map<String, Long> sizes, boolean sharded)
    implements Serializable {
  Location intact(String path) {
    Location file = folder.open().child(path);
    Long size = sizes.get(path);
    if (!file.exists() || size == null || size != file.length()) {
      throw new InputException(
          file + " is missing, or is not as it was written", "Run the job again to restore it.");
    }
    return file;
  }

  ImputationFiles.Part read(int imp, int shard, boolean curves) {
    return ImputationFiles.read(
        intact(sharded ? ImputationFiles.part(imp, shard) : ImputationFiles.part(imp)),
        variables,
        curves);
  }

  /** Returns a shard's variables as they were read. */
  public List<Column> observed(int shard) {
    return read(0, shard, true).columns();
  }

  /** Returns one imputation, from 1 to m, of a shard that has at least the stored variables. */
  public Imputation imputation(int imp, int shard, Cohort observed) {
    int[] subjects =
        ImputationFiles.withGaps(observed.keep(variables.stream().map(Variable::name).toList()));
    Map<String, double[][]> rows = new TreeMap<>();
    for (Column column :
        subjects.length == 0 ? List.<Column>of() : read(imp, shard, true).columns()) {
      int[] gaps = observed.column(column.name()).incomplete();
      if (gaps.length > 0) {
        rows.put(
            column.name(),
            Matrices.rows(
                column.rows(),
                Arrays.stream(gaps)
                    .map(subject -> Arrays.binarySearch(subjects, subject))
                    .toArray()));
      }
    }
    return new Imputation(rows, List.of());
  }
}
