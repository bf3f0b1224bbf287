package org.dcadmm.io.internal.document;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Writes parts of a document that has been read, with new paths for the files that they name. */
public final class YamlWriter {
  /** Puts a file beside the new document, and returns its path from there. */
  public interface Copier {
    String copy(Path file) throws IOException;
  }

  private final UnaryOperator<String> quoting;
  private final Copier copier;
  private final Map<Path, String> copies = new HashMap<>();
  private final StringBuilder text = new StringBuilder();

  public YamlWriter(UnaryOperator<String> quoting, Copier copier) {
    this.quoting = quoting;
    this.copier = copier;
  }

  /** Adds a line as it is. */
  public void line(String line) {
    text.append(line).append('\n');
  }

  /** Adds the entries of a mapping, but for some keys, which are given in lower case. */
  public void entries(Field mapping, String indent, Set<String> omitted) throws IOException {
    if (mapping.node instanceof Node.Mapping whole) {
      entries(whole, indent, omitted, mapping.files);
    }
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private void entries(
      Node.Mapping mapping, String indent, Set<String> omitted, Map<Node, Path> files)
      throws IOException {
    for (Node.Entry entry : mapping.entries()) {
      if (omitted.contains(entry.key().text().strip().toLowerCase(Locale.ROOT))) {
        continue;
      }
      text.append(indent).append(quoting.apply(entry.key().text())).append(':');
      if (entry.value() instanceof Node.Mapping inner && !inner.entries().isEmpty()) {
        text.append('\n');
        entries(inner, indent + "  ", Set.of(), files);
      } else {
        text.append(' ');
        inLine(entry.value(), files);
        text.append('\n');
      }
    }
  }

  private void inLine(Node node, Map<Node, Path> files) throws IOException {
    Path file = files.get(node);
    if (file != null) {
      String copy = copies.get(file);
      copies.put(file, copy == null ? copier.copy(file) : copy);
      text.append(copies.get(file));
    } else if (node instanceof Node.Scalar scalar) {
      text.append(
          scalar.text().matches("-?[0-9][0-9.eE+-]*")
              ? scalar.text()
              : quoting.apply(scalar.text()));
    } else if (node instanceof Node.Sequence sequence) {
      List<Node> items = sequence.items();
      text.append('[');
      for (int k = 0; k < items.size(); k++) {
        text.append(k == 0 ? "" : ", ");
        inLine(items.get(k), files);
      }
      text.append(']');
    } else if (node instanceof Node.Mapping mapping) {
      text.append('{');
      for (int k = 0; k < mapping.entries().size(); k++) {
        text.append(k == 0 ? "" : ", ")
            .append(quoting.apply(mapping.entries().get(k).key().text()))
            .append(": ");
        inLine(mapping.entries().get(k).value(), files);
      }
      text.append('}');
    } else {
      text.append("null");
    }
  }
}
