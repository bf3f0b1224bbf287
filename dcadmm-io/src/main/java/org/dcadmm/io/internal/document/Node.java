package org.dcadmm.io.internal.document;

import java.util.List;

/** One value of a YAML or JSON document, with the line on which it starts. */
sealed interface Node {
  int line();

  /** A value that was left out, or given as null. */
  record Empty(int line) implements Node {}

  /** A number or a word. Its reader decides which, so that an agent may be named "no" or "1e3". */
  record Scalar(int line, String text) implements Node {}

  /** A list. */
  record Sequence(int line, List<Node> items) implements Node {}

  /** Keys and values in the file's order, repeats included. */
  record Mapping(int line, List<Entry> entries) implements Node {}

  /** One key with its value. */
  record Entry(Scalar key, Node value) {}
}
