package io.fregmice.app.input;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.GridChoice;
import io.fregmice.files.table.FolderRows;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A curve's own file or folder as a long table, whichever way it is laid out.
 *
 * @param grid the one to bin to; null to take the table's own times
 */
record CurveFile(Sources.LongTable table, @Nullable GridChoice grid) {
  /** Takes the file as it is, and the subjects' ids. */
  static CurveFile of(
      String name,
      CurveChoice choice,
      Sources.LongTable given,
      Collection<String> ids,
      Events events) {
    CurveChoice.LongFile file = requireNonNull(choice.file());
    Rows rows = given.rows();
    Set<String> known = Set.copyOf(ids);
    if (rows instanceof FolderRows folder && !file.own() && file.id().size() == 1) {
      rows = folder.identifiedBy(file.id().get(0), stem -> idIn(stem, known));
    }
    List<String> header = rows.header();
    boolean hasValues =
        file.own()
            || (choice.columns().isEmpty() && Table.find(header, file.value(), rows.source()) >= 0);
    int[] subjects =
        hasValues || !choice.columns().isEmpty()
            ? new int[0]
            : Tabulate.where(header.size(), c -> known.contains(header.get(c)));
    if (file.id().size() == 1
        && Table.find(header, file.id().get(0), rows.source()) < 0
        && subjects.length >= 2) {
      int[] rest =
          Tabulate.where(
              header.size(),
              c -> !known.contains(header.get(c)) && !file.where().containsKey(header.get(c)));
      // The times are in the column t; or else in the first, or the only one that is no subject's.
      int named = Table.find(header, file.t(), rows.source());
      int times = named >= 0 ? named : subjects[0] > 0 ? 0 : rest.length == 1 ? rest[0] : -1;
      List<String> others =
          Arrays.stream(rest).filter(c -> c > 0 && c != times).mapToObj(header::get).toList();
      if (!others.isEmpty()) {
        events.warn(
            EventCode.UNKNOWN_IDS,
            rows.source()
                + " has columns that name no subject, and were left out: "
                + Words.list(others)
                + ". Ids are compared as text, so check leading zeros and case.");
      }
      events.notice(
          EventCode.RESHAPED,
          rows.source()
              + " was read with a column for each subject, and a row for each point of "
              + name
              + ".");
      return new CurveFile(
          Sources.LongTable.onDriver(MeltedRows.ofSubjects(rows, subjects, times, file)),
          choice.grid());
    }
    Optional<WideCurve> wide = hasValues ? Optional.empty() : wide(name, choice, rows);
    if (!hasValues
        && file.id().size() == 1
        && Table.find(header, file.id().get(0), rows.source()) < 0) {
      refuseIdsInAnotherCase(rows, known);
    }
    if (wide.isPresent()) {
      wide.get().points().notes().accept(events);
      return new CurveFile(
          Sources.LongTable.onDriver(MeltedRows.ofPoints(rows, wide.get(), file)), null);
    }
    return new CurveFile(
        rows instanceof FolderRows ? Sources.LongTable.onDriver(rows) : given, choice.grid());
  }

  private static void refuseIdsInAnotherCase(Rows rows, Set<String> ids) {
    Set<String> folded = ids.stream().map(Words::folded).collect(Collectors.toSet());
    List<String> alike =
        rows.header().stream().filter(name -> folded.contains(Words.folded(name))).toList();
    if (alike.size() >= 2) {
      throw new InputException(
          rows.source(),
          "columns such as " + Words.quote(alike.get(0)) + " differ from the subjects' ids in case",
          "Spell them alike in both files.");
    }
  }

  private static Optional<WideCurve> wide(String name, CurveChoice choice, Rows rows) {
    if (!choice.columns().isEmpty()) {
      return Optional.of(WideCurve.declared(name, choice.columns(), rows, choice.grid()));
    }
    List<String> stems = WideCurve.discover(rows.header());
    return WideCurve.find(
        stems.size() == 1 ? stems.get(0) : name, name, rows, choice.grid(), WideCurve.FEWEST);
  }

  /**
   * Returns the id that is a file's name, or else the one that its name starts with, or has, as
   * whole words.
   */
  private static String idIn(String stem, Set<String> ids) {
    int[] edges =
        Tabulate.where(
            stem.length() + 1,
            at ->
                at == 0
                    || at == stem.length()
                    || !Character.isLetterOrDigit(stem.charAt(at - 1))
                    || !Character.isLetterOrDigit(stem.charAt(at)));
    Set<String> found = new LinkedHashSet<>();
    for (int from : edges) {
      Arrays.stream(edges)
          .filter(to -> to > from && ids.contains(stem.substring(from, to)))
          .max()
          .ifPresent(to -> found.add(stem.substring(from, to)));
      if (from == 0 && !found.isEmpty()) {
        break;
      }
    }
    return found.size() == 1 ? found.iterator().next() : stem;
  }
}
