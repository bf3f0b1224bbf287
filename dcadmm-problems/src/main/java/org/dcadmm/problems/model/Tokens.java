package org.dcadmm.problems.model;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words, numbers and signs of an expression, one at a time. */
final class Tokens {
  static final int LONGEST = 100_000;

  enum Kind {
    NUMBER,
    NAME,
    TEXT,
    SIGN,
    END
  }

  /** A point that is followed by another begins a range, as in 1..3. */
  private static final Pattern NUMBER =
      Pattern.compile("(\\d++(\\.(?!\\.)\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?");

  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+");
  private static final Pattern TEXT = Pattern.compile("'[^']*+'|\"[^\"]*+\"");
  private static final List<String> PAIRS = List.of("<=", ">=", "==", "..", "**", "!=", "=<", "=>");

  /** What people paste from a paper. */
  private static final Map<String, String> TYPESET =
      Map.of("≤", "<=", "≥", ">=", "−", "-", "·", "*", "×", "*");

  final String source;
  Kind kind = Kind.END;
  String text = "";
  int start;

  private int end;
  private int previousEnd;

  Tokens(String source) {
    this.source = source;
    if (source.length() > LONGEST) {
      throw new Refusal(
          Place.quoted(source),
          "This is longer than the limit of "
              + LONGEST
              + " characters. Move its numbers to data, or split it.");
    }
    advance();
  }

  void advance() {
    previousEnd = end;
    start = afterBlanks(end);
    if (start == source.length()) {
      found(Kind.END, start);
    } else if (!match(NUMBER, Kind.NUMBER) && !match(NAME, Kind.NAME) && !match(TEXT, Kind.TEXT)) {
      boolean pair = PAIRS.stream().anyMatch(sign -> source.startsWith(sign, start));
      found(Kind.SIGN, pair ? start + 2 : source.offsetByCodePoints(start, 1));
      text = TYPESET.getOrDefault(text, text);
    }
  }

  boolean is(String sign) {
    return kind == Kind.SIGN && text.equals(sign);
  }

  /** Moves past a sign, if it comes next. */
  boolean take(String sign) {
    boolean found = is(sign);
    if (found) {
      advance();
    }
    return found;
  }

  /** Returns whether this is a name with a single '=' after it. */
  boolean isKeyword() {
    int next = afterBlanks(end);
    return kind == Kind.NAME && source.startsWith("=", next) && !source.startsWith("==", next);
  }

  /** Returns the stretch from an earlier start to the last token that was passed. */
  Place since(int first) {
    return new Place(source, first, previousEnd);
  }

  Refusal refusal(String message) {
    return new Refusal(new Place(source, start, end).describe(), message);
  }

  private int afterBlanks(int from) {
    int at = from;
    while (at < source.length()
        && (Character.isWhitespace(source.charAt(at))
            || Character.isSpaceChar(source.charAt(at)))) {
      at++;
    }
    return at;
  }

  private boolean match(Pattern pattern, Kind wanted) {
    Matcher matcher = pattern.matcher(source).region(start, source.length());
    boolean matches = matcher.lookingAt();
    if (matches) {
      found(wanted, matcher.end());
    }
    return matches;
  }

  private void found(Kind what, int until) {
    kind = what;
    end = until;
    text = source.substring(start, end);
  }
}
