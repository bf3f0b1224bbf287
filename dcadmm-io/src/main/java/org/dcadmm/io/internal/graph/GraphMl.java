package org.dcadmm.io.internal.graph;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads GraphML, flattening nested graphs. No DTD or external entity is ever followed.
 *
 * <p>jgrapht-io 1.5.3 follows external entities, and ignores an edge's own direction.
 */
final class GraphMl {
  private static final int MAX_DEPTH = 100;

  private final XMLStreamReader xml;
  private final Declared declared;
  private final Map<String, String> attributeNames = new HashMap<>();
  private int graphs;

  private GraphMl(XMLStreamReader xml, Declared declared) {
    this.xml = xml;
    this.declared = declared;
  }

  static void read(Path file, String text, Links links) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    Declared declared = new Declared(file);
    // XML allows nothing before its declaration, but editors leave blank lines there.
    String body = text.stripLeading();
    int skipped =
        (int) text.chars().limit(text.length() - body.length()).filter(c -> c == '\n').count();
    try {
      new GraphMl(factory.createXMLStreamReader(new StringReader(body)), declared).document();
    } catch (XMLStreamException e) {
      String reason = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      throw declared.error(
          skipped + (e.getLocation() == null ? 1 : e.getLocation().getLineNumber()),
          "This is not well-formed XML: "
              + reason
              + " Export the graph again, without entities of its own.");
    }
    declared.addTo(links, true);
  }

  private void document() throws XMLStreamException {
    if (!nextChild() || !element().equals("graphml")) {
      throw declared.error(
          line(), "The outermost element is not <graphml>. Export the graph as GraphML.");
    }
    while (nextChild()) {
      if (element().equals("graph")) {
        if (graphs++ > 0) {
          throw declared.error(line(), "A second graph starts here. Keep one to a file.");
        }
        graph(0);
      } else {
        if (element().equals("key")) {
          attributeNames.put(
              attribute("id", ""), attribute("attr.name", "").toLowerCase(Locale.ROOT));
        }
        text();
      }
    }
    while (xml.hasNext()) {
      xml.next();
    }
  }

  private void graph(int depth) throws XMLStreamException {
    if (depth > MAX_DEPTH) {
      throw declared.error(
          line(), "Graphs are nested beyond the limit of " + MAX_DEPTH + " levels. Flatten them.");
    }
    boolean directed =
        switch (attribute("edgedefault", "").toLowerCase(Locale.ROOT)) {
          case "directed" -> true;
          case "undirected" -> false;
          default ->
              throw declared.error(
                  line(),
                  "The graph does not say which way its edges go. Give it edgedefault=\"directed\" or \"undirected\".");
        };
    while (nextChild()) {
      switch (element()) {
        case "node" -> node(depth);
        case "edge" -> edge(directed);
        case "hyperedge" ->
            throw declared.error(
                line(), "A hyperedge is not a link between two agents. Replace it by edges.");
        default -> text();
      }
    }
  }

  private void node(int depth) throws XMLStreamException {
    String id = attribute("id");
    declared.node(line(), id);
    Map<String, String> data = new HashMap<>();
    while (nextChild()) {
      if (element().equals("graph")) {
        graph(depth + 1);
      } else {
        data.put(attributeNames.getOrDefault(attribute("key", ""), ""), text());
      }
    }
    declared.label(
        Objects.requireNonNull(id), data.getOrDefault("label", data.getOrDefault("name", "")));
  }

  private void edge(boolean byDefault) throws XMLStreamException {
    boolean directed =
        switch (attribute("directed", String.valueOf(byDefault)).toLowerCase(Locale.ROOT)) {
          case "true", "1" -> true;
          case "false", "0" -> false;
          default ->
              throw declared.error(
                  line(), "An edge's 'directed' has no meaning. Give true or false.");
        };
    declared.edge(line(), attribute("source"), attribute("target"), directed);
    text();
  }

  /** Moves to the current element's next child, or to its end if it has no more. */
  private boolean nextChild() throws XMLStreamException {
    while (xml.hasNext() && xml.next() != XMLStreamConstants.END_ELEMENT) {
      if (xml.isStartElement()) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the end of the current element, and returns the text inside it. */
  private String text() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int depth = 1; depth > 0; ) {
      switch (xml.next()) {
        case XMLStreamConstants.START_ELEMENT -> depth++;
        case XMLStreamConstants.END_ELEMENT -> depth--;
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(xml.getText());
        default -> {}
      }
    }
    return text.toString();
  }

  private String element() {
    return xml.getLocalName().toLowerCase(Locale.ROOT);
  }

  private String attribute(String name, String otherwise) {
    return Objects.requireNonNullElse(attribute(name), otherwise);
  }

  private @Nullable String attribute(String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equalsIgnoreCase(name)) {
        return xml.getAttributeValue(i).strip();
      }
    }
    return null;
  }

  private int line() {
    return xml.getLocation().getLineNumber();
  }
}
