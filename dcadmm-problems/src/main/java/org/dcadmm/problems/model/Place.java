package org.dcadmm.problems.model;

/** A stretch of an expression's text, for messages. */
record Place(String source, int start, int end) {
  private static final int LONGEST = 80;

  /** Returns text in quotation marks, cut short if it is long. */
  static String quoted(String text) {
    return "'" + (text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text) + "'";
  }

  String text() {
    return source.substring(start, end);
  }

  String describe() {
    return start == source.length()
        ? "the end of " + quoted(source.substring(Math.max(0, start - LONGEST)))
        : quoted(text()) + " (character " + (start + 1) + ")";
  }
}
