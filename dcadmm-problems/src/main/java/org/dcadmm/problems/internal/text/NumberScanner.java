package org.dcadmm.problems.internal.text;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** Parses numbers, correctly rounded, and returns NaN for anything else. One thread at a time. */
public final class NumberScanner {
  private static final int MOST_DIGITS = 19;
  private static final int LONGEST = 2000;

  private byte mark;
  private boolean couldGroup;

  /** Returns the decimal mark that the last number showed or implied: a point, a comma or 0. */
  public byte mark() {
    return mark;
  }

  /** Returns whether the last number's mark, if it had one, was as in 1.200 or 12,345. */
  public boolean couldGroupThousands() {
    return couldGroup;
  }

  /** Parses ASCII: a sign, digits with a point or a comma, and an exponent after E or D. */
  public double plain(byte[] text, int from, int to) {
    mark = 0;
    int first = from < to && (text[from] == '-' || text[from] == '+') ? from + 1 : from;
    int k = first;
    long digits = 0;
    for (; k < to && isDigit(text[k]); k++) {
      digits = 10 * digits + (text[k] - '0');
    }
    int count = k - first;
    int decimals = 0;
    if (k < to && (text[k] == '.' || text[k] == ',')) {
      mark = text[k];
      int fraction = ++k;
      for (; k < to && isDigit(text[k]); k++) {
        digits = 10 * digits + (text[k] - '0');
      }
      decimals = k - fraction;
      couldGroup = decimals == 3 && k == to && count >= 1 && count <= 3 && text[first] != '0';
      count += decimals;
    }
    int exponent = k == to ? 0 : exponent(text, k, to);
    if (count == 0 || exponent == Integer.MIN_VALUE) {
      return Double.NaN;
    }
    double size =
        count <= MOST_DIGITS
            ? Rounding.nearest(digits, exponent - decimals, false)
            : fromLeadingDigits(text, first, k, exponent - decimals);
    if (Double.isNaN(size)) {
      size = slowly(text, first, to);
    }
    return text[from] == '-' ? -size : size;
  }

  /**
   * Also takes blanks around it, Unicode signs, infinity, and digit groups that are unmistakable.
   */
  public double lenient(String written) {
    mark = 0;
    String text = Words.trim(written);
    if (text.isEmpty() || text.length() > LONGEST) {
      return Double.NaN;
    }
    byte[] ascii = new byte[text.length()];
    for (int k = 0; k < ascii.length; k++) {
      ascii[k] = (byte) toAscii(text.charAt(k));
    }
    double value = plain(ascii, 0, ascii.length);
    return Double.isNaN(value) ? unusual(new String(ascii, StandardCharsets.US_ASCII)) : value;
  }

  private double unusual(String text) {
    mark = 0;
    if (Patterns.INFINITY.matcher(text).matches()) {
      return text.charAt(0) == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    var grouped = Patterns.GROUPED.matcher(text);
    if (!grouped.matches()) {
      return Double.NaN;
    }
    String separator = grouped.group(1) != null ? grouped.group(1) : ",";
    byte[] joined = text.replace(separator, "").getBytes(StandardCharsets.US_ASCII);
    double value = plain(joined, 0, joined.length);
    couldGroup = false;
    if (separator.equals(",") || separator.equals(".")) {
      mark = (byte) (separator.equals(",") ? '.' : ',');
    }
    return value;
  }

  private static char toAscii(char c) {
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2013) || c == 0xfe63) {
      return '-';
    }
    if (c >= 0xff01 && c <= 0xff5e) {
      return (char) (c - 0xff01 + '!');
    }
    if (c == 0x2019) {
      return '\'';
    }
    if (c < 0x80) {
      return c;
    }
    return Words.isBlank(c) ? ' ' : '?';
  }

  /** Returns the exponent that fills the range, or the least int if it is none. */
  private static int exponent(byte[] text, int from, int to) {
    int letter = text[from] | 0x20;
    int k = from + 1;
    boolean negative = k < to && text[k] == '-';
    if (negative || (k < to && text[k] == '+')) {
      k++;
    }
    if ((letter != 'e' && letter != 'd') || k == to) {
      return Integer.MIN_VALUE;
    }
    int size = 0;
    for (; k < to; k++) {
      if (!isDigit(text[k])) {
        return Integer.MIN_VALUE;
      }
      size = Math.min(200_000_000, 10 * size + (text[k] - '0'));
    }
    return negative ? -size : size;
  }

  private static double fromLeadingDigits(byte[] text, int from, int to, int exponent) {
    long digits = 0;
    int significant = 0;
    for (int k = from; k < to; k++) {
      if (isDigit(text[k]) && (significant > 0 || text[k] != '0') && significant++ < MOST_DIGITS) {
        digits = 10 * digits + (text[k] - '0');
      }
    }
    int cut = Math.max(0, significant - MOST_DIGITS);
    return Rounding.nearest(digits, exponent + cut, cut > 0);
  }

  private static double slowly(byte[] text, int from, int to) {
    String number = new String(text, from, to - from, StandardCharsets.US_ASCII);
    return Double.parseDouble(number.replace(',', '.').replace('d', 'e').replace('D', 'e'));
  }

  public static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }

  private static final class Patterns {
    static final Pattern INFINITY = Pattern.compile("(?i)[+-]?(\\.?inf|infinity)");
    static final Pattern GROUPED =
        Pattern.compile(
            "[+-]?[1-9]\\d{0,2}([,. '])\\d{3}(?:\\1\\d{3}){0,9}(?:(?!\\1)[.,]\\d+)?"
                // Lakhs and crores: 12,34,567.
                + "|[+-]?[1-9]\\d?(?:,\\d\\d){1,9},\\d{3}(?:\\.\\d+)?");
  }
}
