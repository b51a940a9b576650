package io.fregmice.files.table;

import io.fregmice.files.Location;
import io.fregmice.message.InputException;
import java.util.Locale;

/**
 * Refuses a table whose folder keeps deleted and replaced rows, which only its log tells from the
 * live ones.
 */
final class LakeTables {
  /** The folders above a partition that are looked in. */
  private static final int MOST_PARENTS = 4;

  private LakeTables() {}

  static void refuse(Location folder) {
    Location place = folder;
    for (int up = 0; up <= MOST_PARENTS; up++) {
      String kind = kindOf(place);
      if (!kind.isEmpty()) {
        throw new InputException(
            folder,
            "this is "
                + (up == 0 ? "" : "part of ")
                + "a table in the "
                + kind
                + " format, whose files include deleted and replaced rows",
            "Read it with spark.read().format(\""
                + kind.toLowerCase(Locale.ROOT)
                + "\"), and give that Dataset to SparkFregmice, or write it to a new Parquet"
                + " folder.");
      }
      if (!place.name().contains("=") && !place.name().equals("data")) {
        return;
      }
      place = place.parent();
    }
  }

  private static String kindOf(Location root) {
    if (root.child("_delta_log").exists()) {
      return "Delta";
    }
    if (root.child(".hoodie").exists()) {
      return "Hudi";
    }
    return root.child("metadata").list().stream()
            .anyMatch(file -> file.name().matches(".*\\.metadata\\.json(\\.gz)?"))
        ? "Iceberg"
        : "";
  }
}
