package io.fregmice.files.table;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import io.fregmice.files.Location;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.FilenameUtils;

/**
 * What the sheets of an xlsx workbook share. Names in the XML are matched without their namespaces,
 * which are all that sets Strict xlsx apart here.
 */
final class Workbook {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  /** Takes each element as it starts, and returns whether more are wanted. */
  interface Elements {
    boolean take(XMLStreamReader xml) throws XMLStreamException;
  }

  private record Link(String type, String part) {}

  private final Location file;
  private final ZipFile zip;
  private final Map<String, ZipArchiveEntry> parts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, String> sheets = new LinkedHashMap<>();
  private final List<String> strings = new ArrayList<>();
  private final Set<String> hidden = new HashSet<>();
  private final List<NumberFormat> formats = new ArrayList<>();
  private boolean from1904;
  private boolean calculated;
  private boolean awaitsCalculation;

  Workbook(Location file) {
    this.file = file;
    long heap = Runtime.getRuntime().maxMemory();
    Limits.checkMemory(8.0 * file.length(), heap, file.toString());
    try {
      // In memory, so there is nothing to close.
      zip =
          ZipFile.builder()
              .setSeekableByteChannel(new SeekableInMemoryByteChannel(file.read()))
              .get();
      listParts(heap);
    } catch (IOException e) {
      throw damaged(e);
    }
    String main = linked(links(""), "/officeDocument").findFirst().orElse("xl/workbook.xml");
    Map<String, Link> links = links(main);
    read(main, xml -> takeSetting(xml, links));
    if (sheets.isEmpty()) {
      throw damaged(new IOException("no sheets"));
    }
    linked(links, "/sharedStrings")
        .forEach(
            part ->
                read(part, xml -> !xml.getLocalName().equals("si") || strings.add(richText(xml))));
    linked(links, "/styles").forEach(this::readStyles);
  }

  /** Sheets are streamed, but the workbook's other parts are held in memory, so they get less. */
  private void listParts(long heap) throws IOException {
    long left = heap;
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      long limit = Math.min(left, entry.getName().contains("worksheets/") ? heap : heap / 8);
      Limits.check(
          entry.getSize(), limit, file + ": unpacked bytes", "Save the table as CSV or Parquet.");
      try (InputStream part = new LimitedInput(zip.getInputStream(entry), limit, file.toString())) {
        left -= part.transferTo(OutputStream.nullOutputStream());
      }
      parts.put(entry.getName().replace('\\', '/').replaceFirst("^/", ""), entry);
    }
  }

  /** Returns the parts that a part refers to, by their ids. */
  private Map<String, Link> links(String from) {
    String folder = FilenameUtils.getPath(from);
    String list = folder + "_rels/" + FilenameUtils.getName(from) + ".rels";
    Map<String, Link> links = new HashMap<>();
    if (parts.containsKey(list)) {
      read(
          list,
          xml -> {
            String target = attribute(xml, "Target");
            String part =
                FilenameUtils.normalize(
                    target.startsWith("/") ? target.substring(1) : folder + target, true);
            links.put(
                attribute(xml, "Id"), new Link(attribute(xml, "Type"), Objects.toString(part, "")));
            return true;
          });
    }
    return links;
  }

  private Stream<String> linked(Map<String, Link> links, String type) {
    return links.values().stream()
        .filter(link -> link.type.endsWith(type))
        .map(Link::part)
        .filter(parts::containsKey);
  }

  private boolean takeSetting(XMLStreamReader xml, Map<String, Link> links) {
    Link link = links.get(attribute(xml, "id"));
    if (xml.getLocalName().equals("sheet") && link != null) {
      sheets.put(attribute(xml, "name"), link.part);
      if (attribute(xml, "state").matches("hidden|veryHidden")
          || link.type.matches(".*/(chart|dialog)sheet")) {
        hidden.add(attribute(xml, "name"));
      }
    } else if (xml.getLocalName().equals("workbookPr")) {
      from1904 |= attribute(xml, "date1904").matches("1|true");
    } else if (xml.getLocalName().equals("calcPr")) {
      awaitsCalculation =
          attribute(xml, "fullCalcOnLoad").matches("1|true")
              || attribute(xml, "calcCompleted").matches("0|false");
      calculated = !attribute(xml, "calcMode").equals("manual");
    }
    return true;
  }

  private void readStyles(String part) {
    Map<String, NumberFormat> own = new HashMap<>();
    boolean[] ofCells = {false};
    read(
        part,
        xml -> {
          String name = xml.getLocalName();
          String format = attribute(xml, "numFmtId");
          ofCells[0] |= name.equals("cellXfs");
          if (name.equals("numFmt")) {
            own.putIfAbsent(format, NumberFormat.of(attribute(xml, "formatCode")));
          } else if (name.equals("xf") && ofCells[0]) {
            formats.add(own.getOrDefault(format, NumberFormat.builtIn(format)));
          }
          return true;
        });
  }

  /** Streams a part's elements. */
  void read(String part, Elements elements) {
    ZipArchiveEntry entry = parts.get(part);
    if (entry == null) {
      throw damaged(new IOException("no part " + part));
    }
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try (InputStream stream = zip.getInputStream(entry)) {
      XMLStreamReader xml = factory.createXMLStreamReader(stream);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamReader.START_ELEMENT && !elements.take(xml)) {
          return;
        }
      }
    } catch (InputException e) {
      throw e;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      throw damaged(e);
    }
  }

  private InputException damaged(Exception cause) {
    return new InputException(
            file,
            "this is not a whole xlsx workbook",
            "Save it again as xlsx or CSV; unpack a zip archive first.")
        .causedBy(cause);
  }

  /** Returns an attribute of the current element, or empty text. */
  static String attribute(XMLStreamReader xml, String name) {
    for (int a = 0; a < xml.getAttributeCount(); a++) {
      if (xml.getAttributeLocalName(a).equals(name)) {
        return xml.getAttributeValue(a);
      }
    }
    return "";
  }

  /** Moves to the next element that starts before the one of this name ends, if there is one. */
  static boolean nextWithin(XMLStreamReader xml, String name) throws XMLStreamException {
    while (xml.next() != XMLStreamReader.START_ELEMENT) {
      if (xml.isEndElement() && xml.getLocalName().equals(name)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the text of the current string, whose runs may differ in style. */
  static String richText(XMLStreamReader xml) throws XMLStreamException {
    String name = xml.getLocalName();
    StringBuilder text = new StringBuilder();
    // The phonetic hints of Japanese come last, and are no part of the text.
    boolean hints = false;
    while (nextWithin(xml, name)) {
      hints |= xml.getLocalName().equals("rPh");
      if (!hints && xml.getLocalName().equals("t")) {
        text.append(xml.getElementText());
      }
    }
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    Character.toString(Integer.parseInt(escape.group(1), 16))));
  }

  /** Returns the part that holds each sheet, by the sheet's name, in order. */
  Map<String, String> sheets() {
    return sheets;
  }

  String sharedString(int index) {
    return strings.get(index);
  }

  /** Whether a sheet shows cells: it is neither hidden nor a chart. */
  boolean shows(String sheet) {
    return !hidden.contains(sheet);
  }

  NumberFormat format(int style) {
    return style < formats.size() ? formats.get(style) : NumberFormat.PLAIN;
  }

  /** Returns what makes a date's number count days as most workbooks do, from 1900 and not 1904. */
  int dateShift() {
    return from1904 ? 1462 : 0;
  }

  /** Whether the writer asked for the formulas to be calculated when the file is next opened. */
  boolean awaitsCalculation() {
    return awaitsCalculation;
  }

  /** Whether the writer says that it calculates formulas as they change. */
  boolean isCalculated() {
    return calculated;
  }
}
