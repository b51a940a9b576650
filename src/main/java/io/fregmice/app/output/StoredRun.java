package io.fregmice.app.output;

import com.fasterxml.jackson.databind.JsonNode;
import io.fregmice.app.input.CohortData;
import io.fregmice.app.job.Config;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.files.Location;
import io.fregmice.files.folder.Json;
import io.fregmice.files.folder.Manifest;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.diagnostics.Congeniality;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.Adapter;
import io.fregmice.model.formula.Formula;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The stored imputations of a finished run or impute. */
public final class StoredRun {
  private final Location folder;
  private final Manifest manifest;

  public StoredRun(Location folder) {
    this.folder = folder;
    manifest = Manifest.open(folder);

    if (!manifest.tree().has("data")) {
      throw new InputException(
          folder
              + " holds the results of "
              + Words.printable(manifest.tree().path("command").asText())
              + ", which stores no imputations",
          "Name the folder of a run or impute.");
    }
  }

  private static Variable variable(JsonNode node) {
    return new Variable(
        node.path("name").asText(),
        VariableType.valueOf(node.path("type").asText().toUpperCase(Locale.ROOT)),
        node.has("grid")
            ? Grid.of(Json.items(node.path("grid")).mapToDouble(JsonNode::asDouble).toArray())
            : Grid.SCALAR,
        Json.texts(node.path("levels")),
        new Bounds(
            node.path("min").asDouble(Double.NEGATIVE_INFINITY),
            node.path("max").asDouble(Double.POSITIVE_INFINITY)));
  }

  public Location folder() {
    return folder;
  }

  public Manifest manifest() {
    return manifest;
  }

  public int m() {
    return manifest.request().size();
  }

  /** Returns the job as the user gave it. */
  public Config given() {
    return Config.parse(
        manifest.tree().path("given").toPrettyString(), folder.child(Manifest.FILE).toString());
  }

  /** Returns the analysis formula that the imputations were made for. */
  public Formula formula() {
    return Formula.parse(manifest.tree().at("/job/analysis/formula").asText());
  }

  /** Returns what the imputations allow for. */
  public Congeniality congeniality() {
    JsonNode impute = manifest.tree().at("/job/impute");
    Set<Map.Entry<String, JsonNode>> models = impute.path("models").properties();
    Set<String> leftOut =
        Json.items(manifest.tree().path("models"))
            .filter(model -> model.path("compatible").asBoolean())
            .flatMap(model -> Json.texts(model.path("leftOut")).stream())
            .collect(Collectors.toSet());
    return new Congeniality(
        models.stream()
            .map(model -> Formula.parse(model.getValue().path("formula").asText()))
            .toList(),
        models.stream()
            .filter(model -> model.getValue().path("compatible").asBoolean())
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet()),
        formula(),
        Json.texts(impute.path("by")),
        Json.items(manifest.tree().at("/data/variables"))
            .map(variable -> variable.path("name").asText())
            .filter(name -> !leftOut.contains(name))
            .toList());
  }

  /** Whether the imputations were made with the freedom that sharp effects need. */
  public boolean allowsForSharpEffects() {
    return Json.texts(manifest.tree().path("adaptations")).stream()
        .anyMatch(reason -> reason.contains(Adapter.SMOOTHED_LESS));
  }

  /**
   * Adds the warnings of reading and imputing, which hold for any analysis of these imputations.
   */
  public void repeatWarnings(Events events) {
    Location file = folder.child("events.csv");
    for (Map<String, String> row :
        file.exists() ? Csv.read(file) : List.<Map<String, String>>of()) {
      UnaryOperator<String> cell = column -> row.getOrDefault(column, "");
      if (cell.apply("severity").equals("warning")
          && Set.of("read", "impute").contains(cell.apply("stage"))) {
        events
            .in(cell.apply("stage"), cell.apply("group"))
            .about(cell.apply("variable"))
            .warn(EventCode.of(cell.apply("event"), file.toString()), cell.apply("message"));
      }
    }
  }

  public CohortData data() {
    JsonNode data = manifest.tree().path("data");
    ImputationFiles.Part observed = read(ImputationFiles.part(0), "variables");
    Map<String, List<String>> headers = new LinkedHashMap<>();
    data.path("variables")
        .forEach(node -> headers.put(node.path("name").asText(), Json.texts(node.path("columns"))));
    CohortData.ClusterLabels cluster =
        data.has("cluster")
            ? new CohortData.ClusterLabels(data.path("cluster").asText(), observed.clusters())
            : null;
    return new CohortData(
        CohortData.cohortOf(observed.columns(), cluster),
        observed.ids(),
        headers,
        cluster,
        data.has("design")
            ? ImputationFiles.readDesign(
                intact(ImputationFiles.DESIGN), Json.texts(data.path("design")))
            : Map.of(),
        data.path("other").isEmpty()
            ? List.of()
            : read(ImputationFiles.others(manifest.format()), "other").columns(),
        Json.texts(data.path("unimputed")));
  }

  /** Returns one imputation, from 1 to m, of the cohort that {@link #data} gives. */
  public Imputation imputation(int imp, Cohort observed) {
    int[] subjects = ImputationFiles.withGaps(observed);
    Map<String, double[][]> rows = new TreeMap<>();
    for (Column column :
        subjects.length == 0
            ? List.<Column>of()
            : read(ImputationFiles.part(imp), "variables").columns()) {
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

  private Location intact(String path) {
    Location file = folder.child(path);
    Long size = manifest.files().get(path);
    if (!file.exists() || size == null || size != file.length()) {
      throw new InputException(
          file + " is missing, or is not as it was written", "Run the job again to restore it.");
    }
    return file;
  }

  private ImputationFiles.Part read(String path, String variables) {
    return ImputationFiles.read(
        intact(path),
        Json.items(manifest.tree().path("data").path(variables)).map(StoredRun::variable).toList());
  }

  /** Refuses what was read if another run replaced the folder's results meanwhile. */
  public void requireUnchanged() {
    if (!Manifest.open(folder).request().key().equals(manifest.request().key())) {
      throw new InputException(
          folder + " was overwritten while it was being read", "Run this command again.");
    }
  }
}
