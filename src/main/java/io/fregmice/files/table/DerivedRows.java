package io.fregmice.files.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table that is made from another's rows. It keeps that one's name and decimal sign. */
public abstract class DerivedRows implements Rows {
  protected final Rows origin;

  protected DerivedRows(Rows origin) {
    this.origin = origin;
  }

  @Override
  public String source() {
    return origin.source();
  }

  @Override
  public List<String> header() {
    return origin.header();
  }

  @Override
  public @Nullable Character decimal() {
    return origin.decimal();
  }

  @Override
  public boolean prefersPoint() {
    return origin.prefersPoint();
  }

  @Override
  public boolean hasWrittenHeader() {
    return origin.hasWrittenHeader();
  }

  @Override
  public long roughSize() {
    return origin.roughSize();
  }
}
