package io.fregmice.files;

import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.fs.permission.FsPermission;
import org.jspecify.annotations.Nullable;

/** A file or folder on any of Hadoop's file systems. Failures of the storage are unchecked. */
public final class Location {
  private static final Pattern SCHEME = Pattern.compile("(?s)[A-Za-z][A-Za-z0-9+.-]+:/.*");
  private static final FileSystem LOCAL = new PlainLocal();

  /** The settings of the program that called the command which this thread runs. */
  private static final ThreadLocal<@Nullable Configuration> LENT = new ThreadLocal<>();

  private final Supplier<Configuration> settings;
  private final FileSystem system;
  private final Path path;
  private final String shown;

  /** Work with a stream that may fail. */
  public interface Output {
    void writeTo(OutputStream stream) throws IOException;
  }

  private interface Call<T> {
    T call() throws IOException;
  }

  /** The local disk without checksum files, and without a chmod process for each file. */
  private static final class PlainLocal extends RawLocalFileSystem {
    PlainLocal() {
      try {
        initialize(URI.create("file:///"), new Configuration(false));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void setPermission(Path unused, FsPermission permission) {}
  }

  /**
   * Hadoop's settings, with those that spark-submit passes as spark.hadoop.*. Read on first use.
   */
  private static final class Hadoop {
    private static final String PREFIX = "spark.hadoop.";
    static final Configuration SETTINGS = new Configuration();

    static {
      HadoopUser.ensure();
      System.getProperties().stringPropertyNames().stream()
          .filter(name -> name.startsWith(PREFIX))
          .forEach(name -> SETTINGS.set(name.substring(PREFIX.length()), System.getProperty(name)));
    }

    private Hadoop() {}
  }

  private Location(Supplier<Configuration> settings, FileSystem system, Path path, String shown) {
    this.settings = settings;
    this.system = system;
    this.path = path;
    this.shown = shown;
  }

  /** Runs a command, for which {@link #of(String)} takes these settings in this thread. */
  public static int under(Configuration settings, IntSupplier command) {
    LENT.set(settings);
    try {
      return command.getAsInt();
    } finally {
      LENT.remove();
    }
  }

  /** Returns the place that a URI names, or a path on the default file system. */
  public static Location of(String text) {
    Configuration lent = LENT.get();
    if (lent != null) {
      return of(text, () -> lent);
    }
    boolean siteDefault =
        System.getProperty("spark.hadoop.fs.defaultFS") != null
            || Location.class.getResource("/core-site.xml") != null;
    return SCHEME.matcher(text).matches() || siteDefault
        ? of(text, () -> Hadoop.SETTINGS)
        : local(text);
  }

  /** The same under a caller's settings, which hold its default file system and credentials. */
  public static Location of(String text, Supplier<Configuration> settings) {
    requirePath(text);
    boolean hasScheme = SCHEME.matcher(text).matches();
    if (hasScheme && text.startsWith("file:")) {
      return local(text.replaceFirst("file:(//[^/]*)?", ""), settings, text);
    }
    if (!hasScheme && "file".equals(FileSystem.getDefaultUri(settings.get()).getScheme())) {
      return local(text, settings, text);
    }
    try {
      // Without a scheme, a colon is part of a name.
      Path path =
          hasScheme
              ? new Path(text)
              : new Path(null, null, text.startsWith("/") ? text : "./" + text);
      FileSystem system = path.getFileSystem(settings.get());
      return new Location(settings, system, system.makeQualified(path), text);
    } catch (UnsupportedFileSystemException | IllegalArgumentException e) {
      throw new InputException(
              Words.quote(text)
                  + " is not a place that Hadoop can reach here ("
                  + e.getMessage()
                  + ")",
              "Check the URI, and that its connector is installed.")
          .causedBy(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (RuntimeException e) {
      if (e.getCause() instanceof ClassNotFoundException) {
        throw new InputException(
                Words.quote(text) + " needs a Hadoop connector that is not installed",
                "Add it with spark-submit --packages.")
            .causedBy(e);
      }
      throw e;
    }
  }

  /** Returns a place on this machine's disk. */
  public static Location local(String text) {
    requirePath(text);
    return local(text, () -> Hadoop.SETTINGS, text);
  }

  /**
   * Hadoop would cancel link/.. as text, where the system takes the parent of the link's target.
   */
  private static Location local(String text, Supplier<Configuration> settings, String shown) {
    File file = new File(text).getAbsoluteFile();
    File lastUp = file;
    while (lastUp != null && !lastUp.getName().equals("..")) {
      lastUp = lastUp.getParentFile();
    }
    if (lastUp != null) {
      try {
        file =
            new File(
                lastUp.getCanonicalFile(), file.getPath().substring(lastUp.getPath().length()));
      } catch (IOException e) {
        throw new InputException(shown, String.valueOf(e.getMessage()), "Check the path.")
            .causedBy(e);
      }
    }
    // A folder's URI ends in a slash, which would leave it without a name.
    return new Location(
        settings,
        LOCAL,
        new Path(URI.create(file.toURI().toString().replaceFirst("(?<=[^:])/$", ""))),
        shown);
  }

  private static void requirePath(String text) {
    if (text.isBlank() || text.indexOf('\0') >= 0) {
      throw new InputException(Words.quote(text) + " is not a path", "Name a file or folder.");
    }
  }

  /** Returns the place that a path in this file names. Backslashes, as on Windows, separate too. */
  public Location sibling(String text) {
    requirePath(text);
    if (SCHEME.matcher(text).matches()) {
      return of(text, settings);
    }
    String portable = text.replace('\\', '/');
    boolean absolute = portable.startsWith("/") || new File(portable).isAbsolute();
    String named = absolute ? portable : shown.substring(0, shown.lastIndexOf('/') + 1) + portable;
    if (isLocal()) {
      return local(absolute ? portable : file().getParent() + "/" + portable, settings, named);
    }
    return new Location(
        settings,
        system,
        new Path(path.getParent(), new Path(null, null, absolute ? portable : "./" + portable)),
        named);
  }

  /** Returns the folder that holds it; the root for the root. */
  public Location parent() {
    Path above = path.getParent();
    return above == null ? this : new Location(settings, system, above, above.toString());
  }

  public Location child(String name) {
    return new Location(
        settings,
        system,
        new Path(path, new Path(null, null, "./" + name)),
        shown + (shown.endsWith("/") ? "" : "/") + name);
  }

  /**
   * A place as it travels to an executor.
   *
   * @param settings Hadoop's; none for a local disk
   */
  @SuppressWarnings("serial") // The map is serializable.
  public record Address(String uri, String shown, Map<String, String> settings)
      implements Serializable {
    public Location open() {
      if (settings.isEmpty()) {
        return local(uri, () -> Hadoop.SETTINGS, shown);
      }
      Configuration own = new Configuration(false);
      settings.forEach(own::set);
      Location place = of(uri, () -> own);
      return new Location(place.settings, place.system, place.path, shown);
    }
  }

  public Address address() {
    Map<String, String> all = new HashMap<>();
    if (!isLocal()) {
      settings().forEach(entry -> all.put(entry.getKey(), entry.getValue()));
    }
    return new Address(isLocal() ? file().getPath() : qualified(), shown, all);
  }

  /** Returns the settings with which executors must open it. */
  public Configuration settings() {
    return settings.get();
  }

  public String name() {
    return path.getName();
  }

  /** Whether this entry of a table's folder is data, and not a writer's marker or checksum. */
  public boolean isData() {
    return !name().startsWith(".") && (!name().startsWith("_") || name().contains("="));
  }

  /** Returns the full URI, as Spark takes it. */
  public String qualified() {
    return path.toString();
  }

  public boolean isLocal() {
    return system == LOCAL;
  }

  /** Returns the local file. */
  public File file() {
    return new File(path.toUri().getPath());
  }

  /** Whether two places are one, through whatever links. */
  public boolean isSameAs(Location other) {
    return (isLocal() && other.isLocal())
        ? unchecked(() -> file().getCanonicalFile().equals(other.file().getCanonicalFile()))
        : path.equals(other.path);
  }

  public boolean exists() {
    return unchecked(() -> system.exists(path));
  }

  public boolean isFolder() {
    return exists() && status().isDirectory();
  }

  public long length() {
    return status().getLen();
  }

  private FileStatus status() {
    return unchecked(() -> system.getFileStatus(path));
  }

  /** Returns what a folder holds, by name; nothing if there is no such folder. */
  public List<Location> list() {
    return !isFolder()
        ? List.of()
        : Arrays.stream(unchecked(() -> system.listStatus(path)))
            .map(entry -> entry.getPath().getName())
            .sorted()
            .map(this::child)
            .toList();
  }

  public FSDataInputStream open() throws IOException {
    return system.open(path);
  }

  public byte[] read() {
    return unchecked(
        () -> {
          try (InputStream stream = open()) {
            return stream.readAllBytes();
          }
        });
  }

  /** Returns so many bytes from an offset. */
  public byte[] read(long offset, int length) {
    return unchecked(
        () -> {
          try (FSDataInputStream stream = open()) {
            byte[] bytes = new byte[length];
            stream.readFully(offset, bytes);
            return bytes;
          }
        });
  }

  /** Creates or replaces the file, and the folders above it. */
  public OutputStream create() throws IOException {
    return new BufferedOutputStream(system.create(path, true), 1 << 16);
  }

  public void write(Output output) {
    unchecked(
        () -> {
          try (OutputStream stream = create()) {
            output.writeTo(stream);
          }
          return true;
        });
  }

  public void makeFolder() {
    require(unchecked(() -> system.mkdirs(path)), "create");
  }

  /** Closes a local folder to other users, where the system has such permissions. */
  public void keepPrivate() {
    unchecked(
        () -> {
          PosixFileAttributeView view =
              Files.getFileAttributeView(file().toPath(), PosixFileAttributeView.class);
          if (view != null) {
            view.setPermissions(PosixFilePermissions.fromString("rwx------"));
          }
          return true;
        });
  }

  /** Deletes a file, or a folder with all that it holds. */
  public void delete() {
    require(unchecked(() -> system.delete(path, true)) || !exists(), "delete");
  }

  /** Moves a file over another. This need not be atomic: until it ends, the source is whole. */
  public void moveTo(Location target) {
    target.delete();
    unchecked(() -> system.mkdirs(target.path.getParent()));
    require(unchecked(() -> system.rename(path, target.path)), "move");
  }

  private void require(boolean done, String verb) {
    if (!done) {
      throw new UncheckedIOException(new IOException("could not " + verb + " " + shown));
    }
  }

  private <T> T unchecked(Call<T> call) {
    try {
      return call.call();
    } catch (IOException | FSError e) {
      throw new UncheckedIOException(new IOException(shown + ": " + e.getMessage(), e));
    }
  }

  /** Returns the place as the user would write it. */
  @Override
  public String toString() {
    return shown;
  }
}
