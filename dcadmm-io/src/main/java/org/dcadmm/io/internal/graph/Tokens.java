package org.dcadmm.io.internal.graph;

import java.nio.file.Path;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.io.internal.document.Field;

/** Splits DOT or GML into words, quoted strings and punctuation, and drops comments. */
final class Tokens {
  private static final String PUNCTUATION = "{}[];,=:+";

  /** What the two languages disagree on. */
  enum Language {
    DOT,
    GML
  }

  private enum Kind {
    WORD,
    QUOTED,
    SYMBOL,
    END
  }

  private final Path file;
  private final String text;
  private final boolean dot;
  private int position;
  private int line = 1;
  private Kind kind = Kind.END;
  private String token = "";
  private int tokenLine = 1;

  Tokens(Path file, String text, Language language) {
    this.file = file;
    this.text = text;
    this.dot = language == Language.DOT;
    advance();
  }

  boolean atEnd() {
    return kind == Kind.END;
  }

  int line() {
    return tokenLine;
  }

  /** Returns whether the next token is this symbol or keyword. Quoted text is never a keyword. */
  boolean at(String expected) {
    return kind != Kind.QUOTED && token.equalsIgnoreCase(expected);
  }

  boolean skip(String expected) {
    boolean found = at(expected);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String expected) {
    if (!skip(expected)) {
      throw unexpected("'" + expected + "'");
    }
  }

  /** Takes a word or a quoted string. */
  String value(String wanted) {
    if (kind != Kind.WORD && kind != Kind.QUOTED) {
      throw unexpected(wanted);
    }
    String value = token;
    advance();
    return value;
  }

  InvalidInputException unexpected(String wanted) {
    String found = atEnd() ? "the end of the file" : Field.quoted(token);
    return error(
        tokenLine,
        "Expected "
            + wanted
            + " but found "
            + found
            + ". Check that the file is complete "
            + (dot ? "DOT." : "GML."));
  }

  InvalidInputException error(int where, String message) {
    return new InvalidInputException(file + ", line " + where + ": " + message);
  }

  private void advance() {
    skipSpaceAndComments();
    tokenLine = line;
    if (position == text.length()) {
      take(Kind.END, position);
    } else if (text.charAt(position) == '"') {
      quoted();
    } else if (dot && text.charAt(position) == '<') {
      html();
    } else if (atArrow(position)) {
      take(Kind.SYMBOL, position + 2);
    } else if (isPunctuation(text.charAt(position))) {
      take(Kind.SYMBOL, position + 1);
    } else {
      word();
    }
  }

  private void word() {
    int end = position + 1;
    while (end < text.length() && !endsWord(end)) {
      end++;
    }
    take(Kind.WORD, end);
  }

  private boolean endsWord(int at) {
    char c = text.charAt(at);
    return isSpace(c)
        || isPunctuation(c)
        || c == '"'
        || (dot && c == '<')
        || atArrow(at)
        || atComment(at);
  }

  private void quoted() {
    int end = position + 1;
    while (end < text.length() && text.charAt(end) != '"') {
      end += dot && text.charAt(end) == '\\' ? 2 : 1;
    }
    enclosed(end, "quotation mark");
    if (dot) {
      token = token.replace("\\\n", "").replace("\\\"", "\"");
    }
  }

  private void html() {
    int end = position;
    for (int depth = 1; depth > 0 && ++end < text.length(); ) {
      depth += text.charAt(end) == '<' ? 1 : text.charAt(end) == '>' ? -1 : 0;
    }
    enclosed(end, "'<'");
  }

  private void enclosed(int closing, String opener) {
    if (closing >= text.length()) {
      throw error(line, "The " + opener + " on this line is never closed. Close it.");
    }
    kind = Kind.QUOTED;
    token = text.substring(position + 1, closing);
    moveTo(closing + 1);
  }

  private void take(Kind taken, int end) {
    kind = taken;
    token = text.substring(position, end);
    position = end;
  }

  private void skipSpaceAndComments() {
    while (position < text.length()) {
      if (isSpace(text.charAt(position))) {
        moveTo(position + 1);
      } else if (dot && text.startsWith("/*", position)) {
        int end = text.indexOf("*/", position + 2);
        if (end < 0) {
          throw error(line, "The comment on this line is never closed. End it with */.");
        }
        moveTo(end + 2);
      } else if (atComment(position)) {
        int end = text.indexOf('\n', position);
        moveTo(end < 0 ? text.length() : end);
      } else {
        return;
      }
    }
  }

  private void moveTo(int end) {
    for (; position < end; position++) {
      line += text.charAt(position) == '\n' ? 1 : 0;
    }
  }

  private boolean atComment(int at) {
    return text.charAt(at) == '#'
        || (dot && (text.startsWith("//", at) || text.startsWith("/*", at)));
  }

  private boolean atArrow(int at) {
    return dot && (text.startsWith("->", at) || text.startsWith("--", at));
  }

  private boolean isPunctuation(char c) {
    return dot ? c == '>' || PUNCTUATION.indexOf(c) >= 0 : c == '[' || c == ']';
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }
}
