package io.fregmice.files.table;

import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;

/**
 * Pages in which the levels that a column does not have are labelled as Parquet's library expects.
 * nanoparquet labels them PLAIN, which that library would read values for.
 */
record UnusedLevels(PageReadStore pages) implements PageReadStore {
  @Override
  public long getRowCount() {
    return pages.getRowCount();
  }

  @Override
  public PageReader getPageReader(ColumnDescriptor column) {
    PageReader reader = pages.getPageReader(column);
    return new PageReader() {
      @Override
      public DictionaryPage readDictionaryPage() {
        return reader.readDictionaryPage();
      }

      @Override
      public long getTotalValueCount() {
        return reader.getTotalValueCount();
      }

      @Override
      public DataPage readPage() {
        DataPage page = reader.readPage();
        return page instanceof DataPageV1 old
                && (old.getRlEncoding() == Encoding.PLAIN || old.getDlEncoding() == Encoding.PLAIN)
            ? new DataPageV1(
                old.getBytes(),
                old.getValueCount(),
                old.getUncompressedSize(),
                old.getStatistics(),
                column.getMaxRepetitionLevel() == 0 ? Encoding.RLE : old.getRlEncoding(),
                column.getMaxDefinitionLevel() == 0 ? Encoding.RLE : old.getDlEncoding(),
                old.getValueEncoding())
            : page;
      }
    };
  }
}
