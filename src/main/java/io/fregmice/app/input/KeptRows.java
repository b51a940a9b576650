package io.fregmice.app.input;

import io.fregmice.app.job.DataChoice;
import io.fregmice.cohort.Sampling;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.DerivedRows;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Expression;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows that {@code data.subset} picks. Where subjects have several, a column that only the
 * dropped ones fill, as an enrolment form does, passes to the subject's kept rows.
 */
final class KeptRows extends DerivedRows {
  private static final String KEY = "data.subset";

  private final Definition condition;
  private final int[] columns;
  private final Cells cells;
  private final IdColumns subject;

  /** For each subject, the cells of its dropped rows; unreadable where those disagree. */
  private final Map<String, Cell[]> dropped = new HashMap<>();

  private final BitSet carried = new BitSet();
  private final Set<String> droppedIds = new HashSet<>();

  static KeptRows of(Rows rows, Definition condition, DataChoice data, Events events) {
    KeptRows kept = new KeptRows(rows, condition, data);
    kept.survey(data, events);
    return kept;
  }

  private KeptRows(Rows rows, Definition condition, DataChoice data) {
    super(rows);
    this.condition = condition;
    if ((!condition.isCondition() && !(condition.expression() instanceof Expression.Slot))
        || condition.uses().stream()
            .anyMatch(
                use ->
                    use.summary() != Definition.Summary.VALUE
                        && use.summary() != Definition.Summary.LEVEL)) {
      throw new InputException(
          KEY,
          Words.quote(condition.text()) + " is not a condition on single columns",
          "Write a comparison, such as form == \"scan\".");
    }
    int[] used =
        condition.uses().stream()
            .mapToInt(use -> Table.require(rows.header(), use.variable(), rows.source(), KEY))
            .toArray();
    columns = used;
    cells =
        Cells.detect(
            data.missing(),
            rows,
            rows.sample(LongCurve.SAMPLE_ROWS).stream()
                .flatMap(line -> Arrays.stream(used).mapToObj(line::cell)));
    Sampling sampling = data.sampling();
    subject =
        IdColumns.require(
            rows,
            data.keepsDaysApart()
                ? List.of()
                : !sampling.clusters().isEmpty()
                    ? sampling.clusters()
                    : sampling.groupings().stream().flatMap(List::stream).distinct().toList(),
            "data.cluster");
  }

  private void survey(DataChoice data, Events events) {
    IdColumns id =
        data.keepsDaysApart()
            ? IdColumns.require(origin, data.id().subList(0, data.id().size() - 1), "data.id")
            : IdColumns.of(origin, data);
    Set<String> keptIds = new HashSet<>();
    BitSet filledInKept = new BitSet();
    long[] counts = new long[2];
    origin.forEach(
        line -> {
          boolean keeps = line.fault() != null || meets(line);
          counts[keeps ? 0 : 1]++;
          if (!data.longFiles().isEmpty()) {
            (keeps ? keptIds : droppedIds).add(id.in(line::cell));
          }
          for (int c = 0; !subject.isEmpty() && c < line.cells().length; c++) {
            if (!cells.isMissing(line.cell(c))) {
              (keeps ? filledInKept : carried).set(c);
              if (!keeps) {
                remember(line, c);
              }
            }
          }
        });
    droppedIds.removeAll(keptIds);
    carried.andNot(filledInKept);
    // A column of the dropped rows' own, such as an adverse event's grade, is not the subject's.
    dropped
        .values()
        .forEach(
            own ->
                IntStream.range(0, own.length)
                    .filter(c -> !own[c].readable())
                    .forEach(carried::clear));
    Arrays.stream(columns).forEach(carried::clear);
    if (counts[0] == 0) {
      throw new InputException(
          KEY,
          "no row of " + source() + " has " + Words.printable(condition.text()),
          "Check the condition against the file's values.");
    }
    if (counts[1] > 0 && data.sampling().isSurvey()) {
      events.warn(
          EventCode.SURVEY_ROWS_DROPPED,
          KEY
              + " deleted rows of a survey. If a sampling unit lost all its rows, the standard"
              + " errors may be too small. To study part of the sample, use analysis.subset"
              + " instead.");
    }
    events.notice(
        EventCode.ROWS_DROPPED,
        KEY
            + " left out "
            + Words.count(counts[1], "row")
            + " of "
            + source()
            + "."
            + (carried.isEmpty()
                ? ""
                : " Only those had "
                    + Words.list(carried.stream().mapToObj(header()::get).toList())
                    + ", so each subject's values passed to its other rows."));
  }

  private void remember(Line line, int column) {
    Cell[] own =
        dropped.computeIfAbsent(
            subject.in(line::cell),
            unused -> Collections.nCopies(line.cells().length, Cell.EMPTY).toArray(Cell[]::new));
    own[column] =
        own[column].isEmpty() || own[column].equals(line.cell(column))
            ? line.cell(column)
            : Cell.unreadable("it varies");
  }

  private boolean meets(Line line) {
    double[] slots = new double[columns.length + 1];
    int unknown = -1;
    for (int j = 0; j < columns.length; j++) {
      Definition.Use use = condition.uses().get(j);
      int column = columns[j];
      Supplier<String> place =
          () ->
              source() + ", row " + line.number() + ", column " + Words.quote(header().get(column));
      Cell cell = line.cell(column).required(place);
      if (cell.text().equals(header().get(column))) {
        return true;
      }
      slots[j] =
          use.summary() == Definition.Summary.LEVEL
              ? cells.matches(cell, use.level()) ? 1 : 0
              : cells.curveValue(cell, place);
      unknown = Double.isNaN(slots[j]) ? j : unknown;
    }
    if (unknown >= 0
        && Stream.of(-Double.MAX_VALUE, Double.MAX_VALUE, 0.0, 1.0)
                .map(
                    value ->
                        condition
                                .expression()
                                .at(
                                    Arrays.stream(slots)
                                        .map(slot -> Double.isNaN(slot) ? value : slot)
                                        .toArray())
                            != 0)
                .distinct()
                .count()
            > 1) {
      String name = condition.uses().get(unknown).variable();
      throw new InputException(
          source() + ", row " + line.number(),
          name + " is missing, so " + KEY + " can neither keep nor drop this row",
          "Say what becomes of such rows, as with "
              + name
              + " == \"\". Dropping subjects for their gaps can bias the answer.");
    }
    return condition
            .expression()
            .at(Arrays.stream(slots).map(slot -> Double.isNaN(slot) ? 0 : slot).toArray())
        != 0;
  }

  /** Returns the ids that only dropped rows have, if the job has long files that may name them. */
  Set<String> droppedIds() {
    return droppedIds;
  }

  @Override
  public void walk(Predicate<Line> wantsMore) {
    origin.walk(
        line ->
            line.fault() != null
                ? wantsMore.test(line)
                : !meets(line) || wantsMore.test(filled(line)));
  }

  private Line filled(Line line) {
    Cell[] own = carried.isEmpty() ? null : dropped.get(subject.in(line::cell));
    if (own == null) {
      return line;
    }
    Cell[] filled = line.cells().clone();
    carried.stream().forEach(c -> filled[c] = own[c]);
    return new Line(line.number(), filled);
  }
}
