package io.fregmice.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fregmice.message.InputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The size and SHA-256 digest of an input file, or of a folder's visible files. */
public record Fingerprint(String path, long bytes, String sha256) {
  public static Fingerprint of(Location location) {
    MessageDigest digest = newDigest();
    long bytes = add(digest, location);
    return new Fingerprint(location.qualified(), bytes, HexFormat.of().formatHex(digest.digest()));
  }

  /** Returns the digest of some texts. */
  public static String of(Stream<String> texts) {
    return ofEach(texts::forEachOrdered);
  }

  /** The same for the texts that a source hands to its sink. */
  public static String ofEach(Consumer<Consumer<String>> texts) {
    MessageDigest digest = newDigest();
    texts.accept(text -> digest.update((text.length() + ":" + text).getBytes(UTF_8)));
    return HexFormat.of().formatHex(digest.digest());
  }

  private static long add(MessageDigest digest, Location location) {
    if (!location.exists()) {
      throw new InputException(
          location,
          "there is no such file",
          "Check the path; in a job file it is relative to that file.");
    }
    if (location.isFolder()) {
      long bytes = 0;
      for (Location part : location.list()) {
        if (part.isData()) {
          // A partition's folder name is data, and so is that of a subject's file. A Parquet part's
          // is not.
          digest.update(
              (part.isFolder() || part.name().matches("(?i).*\\.(csv|tsv|txt|dat|xlsx)(\\.gz)?")
                      ? part.name()
                      : "")
                  .getBytes(UTF_8));
          bytes += add(digest, part);
        }
      }
      return bytes;
    }
    try (InputStream stream = new DigestInputStream(location.open(), digest)) {
      return stream.transferTo(OutputStream.nullOutputStream());
    } catch (FileNotFoundException e) {
      throw new InputException(location, "this cannot be opened", "Check its permissions.")
          .causedBy(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
  }
}
