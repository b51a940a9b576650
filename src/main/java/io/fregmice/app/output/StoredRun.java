package io.fregmice.app.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.fregmice.app.input.CohortData;
import io.fregmice.app.job.Config;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.files.Location;
import io.fregmice.files.folder.Json;
import io.fregmice.files.folder.Manifest;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.diagnostics.Congeniality;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.Adapter;
import io.fregmice.model.formula.Formula;
import io.fregmice.pipeline.shard.Splitter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The stored imputations of a finished run or impute. */
public final class StoredRun {
  private final Location folder;
  private final Manifest manifest;
  private final StoredParts parts;

  /** Each shard's rows; none unless the cohort was sharded. */
  private final int[][] shards;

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
    parts =
        new StoredParts(
            folder.address(),
            variables(manifest, "variables"),
            manifest.files(),
            manifest.files().containsKey(Manifest.SHARDS));
    int[] shardOf =
        !parts.sharded()
            ? new int[0]
            : Parquet.columns(parts.intact(Manifest.SHARDS), field -> field == 1).get(1).stream()
                .mapToInt(cell -> (int) ((double[]) requireNonNull(cell))[0] - 1)
                .toArray();
    shards =
        new Grouping("shard", shardOf, Arrays.stream(shardOf).max().orElse(-1) + 1, Set.of())
            .members();
  }

  private static List<Variable> variables(Manifest manifest, String key) {
    return Json.items(manifest.tree().path("data").path(key)).map(StoredRun::variable).toList();
  }

  public StoredParts parts() {
    return parts;
  }

  /** Returns each shard's rows; none unless the cohort was sharded. */
  public int[][] shards() {
    return shards;
  }

  /** Whether {@link #data} has every curve. Else it has those of the first shard alone. */
  public boolean isWhole() {
    return !parts.sharded()
        || manifest.tree().at("/data/subjects").asLong()
                * parts.variables().stream().mapToLong(variable -> variable.grid().size()).sum()
            <= Splitter.MOST_VALUES;
  }

  /** Returns the share of each variable's values that are missing. */
  Map<String, Double> missingShares(CohortData data) {
    Map<String, Double> shares = new LinkedHashMap<>();
    manifest
        .tree()
        .at("/data/missing")
        .properties()
        .forEach(share -> shares.put(share.getKey(), share.getValue().asDouble()));
    return parts.sharded() ? shares : Outline.of(data.cohort()).missingShares();
  }

  /** Returns the shards' parts of the data as read, in the input's order. */
  private ImputationFiles.Part joined() {
    int size = Arrays.stream(shards).mapToInt(rows -> rows.length).sum();
    String[] ids = new String[size];
    String[] clusters = new String[manifest.tree().path("data").has("cluster") ? size : 0];
    List<Column> columns =
        parts.variables().stream()
            .map(variable -> new Column(variable, new double[size][]))
            .toList();
    for (int shard = 0; shard < shards.length; shard++) {
      ImputationFiles.Part part = parts.read(0, shard, shard == 0 || isWhole());
      for (int i = 0; i < shards[shard].length; i++) {
        int row = shards[shard][i];
        ids[row] = part.ids().get(i);
        if (clusters.length > 0) {
          clusters[row] = part.clusters().get(i);
        }
        for (int v = 0; v < columns.size(); v++) {
          columns.get(v).rows()[row] = part.columns().get(v).rows()[i];
        }
      }
    }
    return new ImputationFiles.Part(List.of(ids), columns, List.of(clusters));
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
    // Under impute.m: auto, the request has only the most that there may be.
    return manifest.tree().path("job").path("impute").path("m").asInt(manifest.request().size());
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
            .map(model -> Formula.parseStored(formulaOf(model.getKey(), model.getValue())))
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

  /** The filled-in job lacks a formula that no job could state. The list of models has it. */
  private String formulaOf(String variable, JsonNode filled) {
    return filled.has("formula")
        ? filled.path("formula").asText()
        : Json.items(manifest.tree().path("models"))
            .map(model -> model.path("formula").asText())
            .filter(
                text -> {
                  Formula model = Formula.parseStored(text);
                  return model.sources(List.of(model.response())).contains(variable);
                })
            .findFirst()
            .orElseThrow();
  }

  /**
   * Returns what its methods paragraph says of the imputation, for an analysis by a formula; empty
   * if it has none, or imputed nothing.
   */
  public String imputationInWords(Formula analysis) {
    Location file = folder.child("methods.txt");
    String text = file.exists() ? new String(file.read(), UTF_8) : "";
    Matcher end = Pattern.compile(" We fitted the | Computations used ").matcher(text);
    if (!text.startsWith("Among ") || !end.find()) {
      return "";
    }
    String original = formula().toString();
    return text.substring(0, end.start())
        + (original.equals(analysis.toString())
            ? ""
            : " These imputations were made for the analysis model " + original + ", and reused.");
  }

  /** Whether the imputations were made with the freedom that sharp effects need. */
  public boolean allowsForSharpEffects() {
    return Json.texts(manifest.tree().path("adaptations")).stream()
        .anyMatch(reason -> reason.contains(Adapter.SMOOTHED_LESS));
  }

  /** Returns the variables with values past a limit. The stored data have plain gaps there. */
  public List<String> censored() {
    return eventRows().stream()
        .filter(row -> "censored".equals(row.get("event")))
        .map(row -> row.getOrDefault("variable", ""))
        .filter(name -> parts.variables().stream().anyMatch(own -> own.name().equals(name)))
        .distinct()
        .toList();
  }

  private List<Map<String, String>> eventRows() {
    Location file = folder.child("events.csv");
    return file.exists() ? Csv.read(file) : List.of();
  }

  /**
   * Adds the warnings of reading and imputing, which hold for any analysis of these imputations.
   */
  public void repeatWarnings(Events events) {
    Location file = folder.child("events.csv");
    for (Map<String, String> row : eventRows()) {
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
    ImputationFiles.Part observed = parts.sharded() ? joined() : parts.read(0, 0, true);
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
                parts.intact(ImputationFiles.DESIGN), Json.texts(data.path("design")))
            : Map.of(),
        data.path("other").isEmpty()
            ? List.of()
            : ImputationFiles.read(
                    parts.intact(ImputationFiles.others(manifest.format())),
                    variables(manifest, "other"),
                    true)
                .columns(),
        Json.texts(data.path("unimputed")));
  }

  /** Returns one imputation, from 1 to m, of the cohort that {@link #data} gives whole. */
  public Imputation imputation(int imp, Cohort observed) {
    if (!parts.sharded()) {
      return parts.imputation(imp, 0, observed);
    }
    Map<String, double[][]> rows = new TreeMap<>();
    for (int shard = 0; shard < shards.length; shard++) {
      int[] places = shards[shard];
      Cohort own = observed.select(places);
      parts
          .imputation(imp, shard, own)
          .rows()
          .forEach(
              (name, drawn) -> {
                double[][] all =
                    rows.computeIfAbsent(name, unused -> new double[observed.size()][]);
                int[] gaps = own.column(name).incomplete();
                IntStream.range(0, gaps.length).forEach(i -> all[places[gaps[i]]] = drawn[i]);
              });
    }
    rows.replaceAll(
        (name, all) -> Arrays.stream(all).filter(Objects::nonNull).toArray(double[][]::new));
    return new Imputation(rows, List.of());
  }

  /** Refuses what was read if another run replaced the folder's results meanwhile. */
  public void requireUnchanged() {
    if (!Manifest.open(folder).request().key().equals(manifest.request().key())) {
      throw new InputException(
          folder + " was overwritten while it was being read", "Run this command again.");
    }
  }
}
