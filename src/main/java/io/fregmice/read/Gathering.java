package io.fregmice.read;

import java.util.Map;

/** A long table that a cluster gathers by subject, in place of the driver. */
public interface Gathering {
  Map<String, Series> gather(LongColumns columns);
}
