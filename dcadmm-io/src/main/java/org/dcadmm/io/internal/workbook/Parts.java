package org.dcadmm.io.internal.workbook;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dcadmm.api.InvalidInputException;

/** The XML parts of a workbook's archive, and the relationships by which they are found. */
final class Parts implements AutoCloseable {
  /** A link to a part. Its type is the last word of its URI, which strict workbooks share. */
  record Relationship(String id, String type, String target) {}

  /** Takes each element of a part as it opens, and may read on to that element's end. */
  @FunctionalInterface
  interface Elements {
    void accept(String name, XMLStreamReader xml) throws XMLStreamException;
  }

  private static final int MOST_BYTES = 512 << 20;

  private final Path file;
  private final ZipFile zip;
  private final Map<String, ZipEntry> entries = new TreeMap<>();

  Parts(Path file) throws IOException {
    this.file = file;
    zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
    zip.stream().forEach(entry -> entries.putIfAbsent(resolve("", entry.getName()), entry));
  }

  /** The shared strings and the sheet's text are held in memory, each more than once. */
  static long limit() {
    return Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 8);
  }

  InvalidInputException tooLarge() {
    return new InvalidInputException(
        file
            + " unpacks to more than the limit of "
            + (limit() >> 20)
            + " MB for a workbook. Save the sheet as CSV.");
  }

  /** Unpacks the archive without keeping it, since the sizes that it declares may be false. */
  void requireModestSize() throws IOException {
    if (zip.stream().mapToDouble(ZipEntry::getSize).sum() > limit()) {
      throw tooLarge();
    }
    long room = limit();
    byte[] buffer = new byte[1 << 16];
    for (ZipEntry entry : Collections.list(zip.entries())) {
      try (InputStream in = zip.getInputStream(entry)) {
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
          room -= count;
          if (room < 0) {
            throw tooLarge();
          }
        }
      }
    }
  }

  /** Returns whether the archive has sheets in XML, judging by its parts' names alone. */
  boolean looksLikeWorkbook() {
    return (entries.containsKey("[content_types].xml")
            && entries.keySet().stream()
                .noneMatch(name -> name.matches("(?s)(word|ppt|visio)/.*|.*workbook\\.bin")))
        || entries.containsKey("xl/workbook.xml");
  }

  /** Returns the part that lists the sheets. */
  String workbook() throws IOException, XMLStreamException {
    return related("", "officeDocument", "workbook")
        .orElseThrow(() -> new IOException("it has no list of sheets"));
  }

  /** Returns the part of some type that another links to or, failing that, one of a usual name. */
  Optional<String> related(String part, String type, String usualName)
      throws IOException, XMLStreamException {
    return relationships(part).stream()
        .filter(link -> link.type.equals(type) && entries.containsKey(link.target))
        .map(Relationship::target)
        .findFirst()
        .or(() -> named(folderOf(part), usualName));
  }

  private Optional<String> named(String folder, String usualName) {
    return entries.keySet().stream()
        .filter(name -> name.startsWith(folder))
        .filter(name -> name.matches("(?is)(.*/)?" + usualName + "\\w*\\.xml"))
        .findFirst();
  }

  List<Relationship> relationships(String part) throws IOException, XMLStreamException {
    String folder = folderOf(part);
    String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    List<Relationship> links = new ArrayList<>();
    if (entries.containsKey(list)) {
      read(
          list,
          (name, xml) -> {
            String type = attribute(xml, "Type");
            links.add(
                new Relationship(
                    attribute(xml, "Id"),
                    type.substring(type.lastIndexOf('/') + 1),
                    resolve(folder, attribute(xml, "Target"))));
          });
    }
    return links;
  }

  void read(String part, Elements elements) throws IOException, XMLStreamException {
    ZipEntry entry = entries.get(part);
    if (entry == null) {
      throw new IOException("it lacks the part '" + part + "'");
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // With no DTD the only entities are those like &amp;, which these limits would count.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", "0");
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
    factory.setProperty("jdk.xml.maxElementDepth", "100");
    try (var in = new BufferedInputStream(zip.getInputStream(entry))) {
      // Decoded here, since the parser prints its own complaints about bytes.
      in.mark(1);
      int first = in.read();
      in.reset();
      in.skipNBytes(first == 0xef ? 3 : 0);
      var text =
          new InputStreamReader(
              in, (first >= 0xfe ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8).newDecoder());
      XMLStreamReader xml = factory.createXMLStreamReader(text);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          elements.accept(xml.getLocalName(), xml);
        }
      }
    }
  }

  /** Returns an attribute in any namespace, or nothing. */
  static String attribute(XMLStreamReader xml, String name) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? "" : value.strip();
  }

  static boolean isTrue(String value) {
    return value.equals("1") || value.equalsIgnoreCase("true");
  }

  /** Reads a string to its element's end: its runs of text, without their phonetic guides. */
  static String richText(XMLStreamReader xml) throws XMLStreamException {
    var text = new StringBuilder();
    boolean phonetic = false;
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT && xml.getLocalName().equals("t")) {
        String run = xml.getElementText();
        text.append(phonetic ? "" : run);
      } else if (xml.isStartElement() || xml.isEndElement()) {
        depth += xml.isStartElement() ? 1 : -1;
        phonetic = xml.getLocalName().equals("rPh") ? xml.isStartElement() : phonetic;
      }
    }
    return text.toString();
  }

  private static String folderOf(String part) {
    return part.substring(0, part.lastIndexOf('/') + 1);
  }

  /** Names are free in their letter case, and some programs write them with backslashes. */
  private static String resolve(String folder, String target) {
    String name = target.replace('\\', '/');
    if (name.contains("%") && !name.matches("(?s).*%(?!\\p{XDigit}{2}).*")) {
      name = URLDecoder.decode(name.replace("+", "%2B"), StandardCharsets.ISO_8859_1);
    }
    Deque<String> path = new ArrayDeque<>();
    for (String step : (name.startsWith("/") ? name : folder + name).split("/", -1)) {
      if (step.equals("..")) {
        path.pollLast();
      } else if (!step.isEmpty() && !step.equals(".")) {
        path.addLast(step);
      }
    }
    return String.join("/", path).toLowerCase(Locale.ROOT);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
