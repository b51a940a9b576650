package io.fregmice.app.input;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.DataChoice;
import io.fregmice.cohort.Sampling;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with a row per subject: its ids and clusters, and what is wrong with its rows. */
final class SubjectTable {
  private static final Pattern PERSON =
      Pattern.compile(
          "(?i)(subject|subj|participant|patient|person|record)[_. ]?(id)?|[ps]id|usubjid");

  private final Table table;
  private final DataChoice data;
  private final IdColumns id;
  private final List<String> ids;
  private final Set<String> summaries = new HashSet<>();
  private final List<String> faults;
  private final Map<String, List<String>> labels = new LinkedHashMap<>();
  private final CohortData.@Nullable ClusterLabels cluster;

  /** Takes the ids whose rows were dropped, and which long files may still have. */
  SubjectTable(Rows rows, DataChoice data, Set<String> dropped, Events events) {
    summaries.addAll(dropped);
    this.data = data;
    IdColumns named = IdColumns.of(rows, data);
    boolean isLong = data.longFiles().stream().anyMatch(CurveChoice.LongFile::own);
    Table all =
        RepeatedHeaders.removed(
            isLong ? OncePerId.table(rows, named, data) : Table.of(rows), events);
    BitSet summaryRows =
        data.file().footer() < 0 ? new SummaryRows(all, named).find(events) : new BitSet();
    if (isLong) {
      summaryRows.stream().forEach(row -> summaries.add(named.in(c -> all.cell(row, c))));
    }
    table = all.without(summaryRows);
    faults = new ArrayList<>(table.faults());
    Map<String, Integer> columns = new LinkedHashMap<>();
    data.sampling()
        .labelled()
        .forEach(
            (name, key) ->
                columns.put(name, Table.require(table.header(), name, table.source(), key)));
    // Repeated visits name their subject in a column that is often called id.
    id =
        data.id().isEmpty()
                && columns.values().stream()
                    .anyMatch(column -> named.isOnly(column) && repeats(column))
            ? new IdColumns(List.of())
            : named;
    // An id may equal a code that is declared for measurements; a repeat of it is refused anyway.
    id.columns().stream()
        .filter(column -> !columns.containsValue(column))
        .forEach(column -> checkFilled(column, List.of()));
    columns.forEach(
        (name, column) -> {
          checkFilled(column, data.missing());
          labels.put(name, table.column(column).stream().map(Cell::text).toList());
        });
    List<String> subject = data.sampling().subject(labels);
    cluster =
        subject.isEmpty()
            ? null
            : new CohortData.ClusterLabels(
                subject.stream()
                    .map(name -> table.header().get(requireNonNull(columns.get(name))))
                    .collect(joining(":")),
                Sampling.of(subject, labels));
    ids =
        IntStream.range(0, table.size())
            .mapToObj(
                row -> id.isEmpty() ? Integer.toString(row + 1) : id.in(c -> table.cell(row, c)))
            .toList();
    checkUnique();
    if (cluster == null) {
      noteRepeats(events);
    }
  }

  private boolean repeats(int column) {
    return new HashSet<>(table.column(column)).size() < table.size();
  }

  private void checkFilled(int column, List<String> missing) {
    Cells cells = Cells.withPoint(missing);
    List<Cell> labels = table.column(column);
    int[] rows =
        Tabulate.where(
            labels.size(), row -> !labels.get(row).readable() || cells.isMissing(labels.get(row)));
    if (rows.length > 0) {
      Cell first = labels.get(rows[0]);
      faults.add(
          table.place(rows[0], column)
              + ": "
              + (first.readable()
                  ? "this is missing, and every row needs one. Fill it in, or remove the row."
                  : first.written())
              + (rows[0] == 0 ? " If it belongs to the header, set data.header-rows." : "")
              + likewise(Arrays.stream(rows).skip(1)));
    }
  }

  private String likewise(IntStream rows) {
    List<String> numbers = rows.mapToObj(row -> Long.toString(table.number(row))).toList();
    return numbers.isEmpty() ? "" : " Rows with the same fault: " + Words.list(numbers) + ".";
  }

  private void checkUnique() {
    Map<String, Integer> first = new HashMap<>();
    int[] repeated =
        Tabulate.where(
            ids.size(),
            row -> first.putIfAbsent(ids.get(row), row) != null && !ids.get(row).isEmpty());
    if (repeated.length > 0) {
      String again = ids.get(repeated[0]);
      faults.add(
          table.place(repeated[0], id.columns().get(0))
              + ": the id "
              + Words.quote(again)
              + " is a duplicate of row "
              + table.number(ids.indexOf(again))
              + ". "
              + LongLayout.advice(table, id, data.id())
                  .orElseGet(
                      () ->
                          "Remove one; for repeated visits, name the subject's column in"
                              + " data.cluster, and list the columns that tell rows apart in"
                              + " data.id."
                              + likewise(Arrays.stream(repeated).skip(1))));
    }
  }

  private void noteRepeats(Events events) {
    IntStream.range(0, table.header().size())
        .filter(
            c ->
                !id.isOnly(c)
                    && (PERSON.matcher(table.header().get(c)).matches()
                        || (id.columns().size() > 1 && id.columns().get(0) == c))
                    && repeats(c))
        .findFirst()
        .ifPresent(
            c -> {
              String name = table.header().get(c);
              String message =
                  "The column "
                      + name
                      + " has repeats, and rows are taken as independent. For repeated visits, name"
                      + " it in data.cluster.";
              LongLayout.advice(table, new IdColumns(List.of(c)), List.of())
                  .ifPresentOrElse(
                      advice -> events.warn(EventCode.LONG_LAYOUT, message + " " + advice),
                      () -> events.notice(EventCode.REPEATED_SUBJECTS, message));
            });
  }

  Table table() {
    return table;
  }

  IdColumns id() {
    return id;
  }

  List<String> ids() {
    return ids;
  }

  /**
   * Returns the ids that a long table may have and that count for nothing: dropped ones, and the
   * labels of summaries.
   */
  Set<String> summaries() {
    return summaries;
  }

  CohortData.@Nullable ClusterLabels cluster() {
    return cluster;
  }

  /** Returns the columns that name levels, strata and PSUs, as the job spells them. */
  Map<String, List<String>> labels() {
    return labels;
  }

  /** Returns what stops any job on this table, whichever variables it uses. */
  List<String> faults() {
    return faults;
  }
}
