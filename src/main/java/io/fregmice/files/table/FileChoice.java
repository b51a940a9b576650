package io.fregmice.files.table;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A data file, and what the user says of its form. Null, or −1, leaves a thing to be detected.
 *
 * @param skip the number of lines above the header
 * @param headerRows the number of rows in the header
 * @param footer the number of rows below the data
 * @param missing the codes that are declared for all of its variables
 */
@SuppressWarnings("serial") // The list is serializable.
public record FileChoice(
    String path,
    @Nullable String sheet,
    @Nullable String encoding,
    @Nullable Character delimiter,
    @Nullable Character decimal,
    int skip,
    int headerRows,
    int footer,
    List<String> missing)
    implements Serializable {}
