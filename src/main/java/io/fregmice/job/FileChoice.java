package io.fregmice.job;

import io.fregmice.data.Words;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A data file, and what the user says of its form. Null, or −1, leaves a thing to be detected.
 *
 * @param skip the number of lines above the header
 * @param headerRows the number of rows in the header
 * @param footer the number of rows below the data
 * @param missing the codes that are declared for all of its variables
 */
public record FileChoice(
    String path,
    @Nullable String sheet,
    @Nullable String encoding,
    @Nullable Character delimiter,
    @Nullable Character decimal,
    int skip,
    int headerRows,
    int footer,
    List<String> missing) {
  static final List<String> KEYS =
      List.of("path", "sheet", "encoding", "delimiter", "decimal", "skip", "header-rows", "footer");

  static FileChoice parse(Config config) {
    String encoding = config.get("encoding").optionalText();
    if (encoding != null
        && Charset.availableCharsets().values().stream()
            .noneMatch(
                known ->
                    known.name().equalsIgnoreCase(encoding)
                        || known.aliases().stream().anyMatch(encoding::equalsIgnoreCase))) {
      throw config
          .get("encoding")
          .error(
              Words.quote(encoding)
                  + " is not a known encoding. Use a name such as UTF-8, UTF-16 or windows-1252.");
    }
    return new FileChoice(
        config.get("path").text(),
        config.get("sheet").optionalText(),
        encoding,
        sign(
            config.get("delimiter"),
            Map.of("comma", ',', "semicolon", ';', "tab", '\t', "pipe", '|', "space", ' ')),
        sign(config.get("decimal"), Map.of("point", '.', "comma", ',')),
        config.get("skip").integer(0, 1_000, -1),
        config.get("header-rows").integer(1, 10, -1),
        config.get("footer").integer(0, 1_000, -1),
        config.get("missing").texts());
  }

  private static @Nullable Character sign(Config config, Map<String, Character> names) {
    if (!config.isPresent()) {
      return null;
    }
    String text = config.text();
    return text.length() == 1 && names.containsValue(text.charAt(0))
        ? Character.valueOf(text.charAt(0))
        : names.get(config.oneOf(new TreeSet<>(names.keySet()).toArray(String[]::new)));
  }
}
