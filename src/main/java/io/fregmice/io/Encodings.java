package io.fregmice.io;

import io.fregmice.data.InputException;
import io.fregmice.data.Limits;
import io.fregmice.job.Config;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Tells a text file's encoding from its first bytes. */
public final class Encodings {
  /** What a file that is not Unicode is taken to be. */
  public static final Charset LEGACY = Charset.forName("windows-1252");

  private Encodings() {}

  /** Returns UTF-16 where a byte-order mark or zero bytes show it, else UTF-8. */
  public static Charset detect(byte[] head) {
    if (head.length >= 2) {
      if ((head[0] == (byte) 0xFF && head[1] == (byte) 0xFE) || (head[0] != 0 && head[1] == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if ((head[0] == (byte) 0xFE && head[1] == (byte) 0xFF) || (head[0] == 0 && head[1] != 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    return StandardCharsets.UTF_8;
  }

  /** Reads a job or study file, however an editor saved it. */
  public static Config readConfig(Location file) {
    if (!file.exists() || file.isFolder()) {
      throw new InputException(
          file + ": there is no such file. Check the path of the job or study file.");
    }
    if (file.name().toLowerCase(Locale.ROOT).matches(".*\\.(csv|tsv|xlsx|parquet|gz)")) {
      throw new InputException(
          file + ": this looks like data, and a job file is expected here. Give data with --data.");
    }
    Limits.check(file.length(), Limits.JOB_BYTES, file + ": bytes", "Is this a job file?");
    byte[] bytes = file.read();
    String text;
    try {
      text = detect(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      text = new String(bytes, LEGACY);
    }
    return Config.parse(text.startsWith("\uFEFF") ? text.substring(1) : text, file.toString());
  }
}
