package org.dcadmm.io.internal.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers and names for people, the same in every locale. */
public final class Text {
  /** The width to which prose is wrapped. */
  public static final int WIDTH = 100;

  private Text() {}

  /** Returns an enum constant as results spell it. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Rounds to some significant digits, without trailing zeros; a dash for NaN. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < 10
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** Returns "1 round" or "12 rounds". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Replaces control characters, so that a name from a file cannot steer the terminal. */
  public static String printable(String text) {
    StringBuilder clean = new StringBuilder(text);
    for (int i = 0; i < clean.length(); i++) {
      if (Character.isISOControl(clean.charAt(i))) {
        clean.setCharAt(i, Character.isWhitespace(clean.charAt(i)) ? ' ' : '?');
      }
    }
    return clean.toString();
  }

  /** Breaks prose at spaces into indented lines, each with its line end. */
  public static String wrapped(String prose, int indent) {
    StringBuilder lines = new StringBuilder();
    String rest = printable(prose).strip();
    while (!rest.isEmpty()) {
      int cut = rest.length() <= WIDTH - indent ? -1 : rest.lastIndexOf(' ', WIDTH - indent);
      int end = cut < 0 ? rest.length() : cut;
      lines.append(" ".repeat(indent)).append(rest, 0, end).append('\n');
      rest = rest.substring(end).strip();
    }
    return lines.toString();
  }
}
