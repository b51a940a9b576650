package io.fregmice.files.folder;

import io.fregmice.files.Location;
import io.fregmice.message.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A folder claimed for one run. Results are written to a staging folder, whose manifest comes last.
 * Only then are they moved into place, manifest last again, by steps that the next run can finish
 * if this one dies. No step relies on an atomic rename.
 */
public final class ResultFolder implements AutoCloseable {
  /** The hidden folder of the lock, staging and checkpoints. */
  private static final String STATE = ".fregmice";

  private static final String STAGING = "staging-";
  private static final String WORK = "work-";

  /** In staging, the list of the old results' files, which alone are ever removed. */
  private static final String REPLACED = "replaced.json";

  /** In the hidden folder, the list of the files that were last moved into place. */
  private static final String PUBLISHED = "published.json";

  /** All that any command writes, in this format or an earlier one. */
  private static final Pattern OURS =
      Pattern.compile(
          "(coefficients|tests|joint-tests|windows|fit|predictions|convergence|checks|(hazard|odds|rate)-ratios|contrasts|means|table-one|fitted|validation|held-out|power|variances|sensitivity|shifts|tipping|events|changes|performance|pointwise|missingness|failures)\\.csv|(answer|methods)\\.txt|model\\.json|report\\.html|(other-variables|design|shards|imputations/(imp-\\d+(-\\d+)?|_other)|replicates/setting-\\d+)\\.parquet");

  private final Location folder;
  private final Location state;
  private final Location staging;
  private final Request request;
  private final FolderLock lock;
  private final boolean created;
  private final boolean resumed;
  private boolean publishing;

  private ResultFolder(Location folder, Request request, FolderLock lock, boolean created) {
    this.folder = folder;
    this.request = request;
    this.lock = lock;
    this.created = created;
    state = folder.child(STATE);
    staging = state.child(STAGING + UUID.randomUUID());
    resumed = checkpoints().folder().exists();
  }

  /**
   * Returns the manifest if the folder holds just what is asked. Refuses a folder that may not be
   * written.
   */
  public static Optional<Manifest> check(Location folder, Request request, boolean overwrite) {
    if (folder.exists() && !folder.isFolder()) {
      throw new InputException("--out " + folder + " is a file", "Name a folder.");
    }
    Location state = folder.child(STATE);
    Optional<Manifest> manifest = Manifest.find(folder);
    if (manifest.isEmpty()
        && !state.exists()
        && folder.list().stream().anyMatch(entry -> !entry.name().startsWith("."))) {
      throw new InputException(
          "--out "
              + folder
              + " holds files that fregmice did not write, and they will not be touched, even with"
              + " --overwrite",
          "Name a new or empty folder.");
    }
    if (manifest.isPresent()
        && manifest.get().request().equals(request)
        && manifest.get().isWhole(folder)
        && pending(state).isEmpty()) {
      return manifest;
    }
    if (!overwrite
        && manifest.isPresent()
        && !request.continues(manifest.get().request())
        && pending(state).isEmpty()) {
      throw new InputException(
          "--out " + folder + " holds the results of " + request.differenceFrom(manifest.get()),
          "Add --overwrite to replace them, or name another folder.");
    }
    if (!overwrite
        && manifest.isEmpty()
        && pending(state).isEmpty()
        && !otherWork(state, request).isEmpty()) {
      throw new InputException(
          "--out " + folder + " holds an unfinished run of another job, data set or version",
          "Add --overwrite to replace it, or name another folder.");
    }
    return Optional.empty();
  }

  /**
   * Locks the folder, and finishes or clears what a dead run left in it. Call {@link #check} again
   * then.
   */
  public static ResultFolder claim(Location folder, Request request) {
    boolean created = !folder.exists();
    Location state = folder.child(STATE);
    try {
      state.makeFolder();
    } catch (UncheckedIOException e) {
      throw new UncheckedIOException(
          new IOException(
              "--out "
                  + folder
                  + " cannot be created or written. Check its path and permissions, and the free"
                  + " space",
              e));
    }
    FolderLock lock =
        FolderLock.acquire(state)
            .orElseThrow(
                () ->
                    new InputException(
                        "--out " + folder + " is in use by another run",
                        "Wait for that to end, or name another folder."));
    try {
      pending(state).ifPresent(staged -> moveIn(staged, folder));
      state.list().stream()
          .filter(entry -> entry.name().startsWith(STAGING))
          .forEach(Location::delete);
      return new ResultFolder(folder, request, lock, created);
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private static Optional<Location> pending(Location state) {
    return state.list().stream()
        .filter(entry -> entry.name().startsWith(STAGING) && Manifest.find(entry).isPresent())
        .findFirst();
  }

  private static List<Location> otherWork(Location state, Request request) {
    return state.list().stream()
        .filter(entry -> entry.name().startsWith(WORK) && !entry.name().equals(workName(request)))
        .toList();
  }

  private static String workName(Request request) {
    return WORK + request.key().substring(0, 24);
  }

  /** Returns where to write the results. */
  public Location staging() {
    return staging;
  }

  /** Returns where shards wait. What this run alone needs goes with its staging folder. */
  public FolderShelf shelf() {
    return new FolderShelf(
        state.address(), staging.name() + "/scratch", workName(request) + "/shards");
  }

  public Checkpoints checkpoints() {
    return new Checkpoints(state.child(workName(request)), this::requireClaim);
  }

  private void requireClaim() {
    if (!lock.isHeld()) {
      throw new UncheckedIOException(
          new IOException(
              folder + " was removed, or taken over by another run, while this one worked"));
    }
  }

  /** Completes the staged results with their manifest, and puts them in place of any old ones. */
  public void publish(Record description, int warnings, Map<String, String> libraries) {
    requireClaim();
    Map<String, Long> sizes = new TreeMap<>();
    files(staging).forEach(name -> sizes.put(name, staging.child(name).length()));
    List<String> old = published();
    Stream.concat(sizes.keySet().stream(), Stream.of(Manifest.FILE))
        .filter(name -> !old.contains(name) && folder.child(name).exists())
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  folder.child(name)
                      + " is a file that fregmice did not write, and a result has that name",
                  "Move it, and run the same command again; the finished work is kept.");
            });
    Json.write(staging.child(REPLACED), old);
    Manifest.write(staging, request, description, warnings, sizes, libraries);
    publishing = true;
    moveIn(staging, folder);
    otherWork(state, request).forEach(Location::delete);
  }

  /** Returns the names of the results in place, which are known even if the manifest is damaged. */
  private List<String> published() {
    return Manifest.find(folder)
        .map(ResultFolder::names)
        .or(() -> Json.read(state.child(PUBLISHED)).map(Json::texts))
        .orElse(List.of());
  }

  private static List<String> names(Manifest manifest) {
    return Stream.concat(manifest.files().keySet().stream(), Stream.of(Manifest.FILE)).toList();
  }

  private static void moveIn(Location staging, Location folder) {
    List<String> fresh = names(Manifest.open(staging));
    List<String> replaced = Json.read(staging.child(REPLACED)).map(Json::texts).orElse(List.of());
    Json.write(folder.child(STATE).child(PUBLISHED), fresh);
    folder.child(Manifest.FILE).delete();
    files(folder).stream()
        .filter(name -> replaced.contains(name) && !fresh.contains(name))
        .forEach(name -> folder.child(name).delete());
    files(staging).forEach(name -> staging.child(name).moveTo(folder.child(name)));
    Stream.of("imputations", "replicates")
        .map(folder::child)
        .filter(parts -> parts.isFolder() && parts.list().isEmpty())
        .forEach(Location::delete);
    staging.child(Manifest.FILE).moveTo(folder.child(Manifest.FILE));
    staging.delete();
  }

  private static List<String> files(Location folder) {
    return Stream.concat(
            folder.list().stream().map(Location::name),
            Stream.of("imputations", "replicates")
                .flatMap(
                    parts ->
                        folder.child(parts).list().stream().map(part -> parts + "/" + part.name())))
        .filter(name -> OURS.matcher(name).matches())
        .toList();
  }

  /** Leaves the folder as it was found, after a job that cannot be done. */
  public void abandon() {
    staging.delete();
    if (!lock.isHeld()) {
      return;
    }
    if (!resumed) {
      checkpoints().folder().delete();
    }
    if (state.list().stream().noneMatch(entry -> entry.name().startsWith(WORK))
        && files(folder).isEmpty()) {
      state.delete();
      if (created && folder.list().isEmpty()) {
        folder.delete();
      }
    }
  }

  @Override
  public void close() {
    try (lock) {
      if (!publishing) {
        staging.delete();
      }
    }
  }
}
