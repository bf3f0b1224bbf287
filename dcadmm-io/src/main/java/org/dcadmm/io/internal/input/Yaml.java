package org.dcadmm.io.internal.input;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Values as YAML, written so that they read back exactly. */
public final class Yaml {
  private Yaml() {}

  /** Returns text that stays text, whatever it holds. */
  public static String text(String value) {
    if (value.matches("[A-Za-z][A-Za-z0-9_.-]*") && !value.matches("(?i)null|true|false")) {
      return value;
    }
    StringBuilder quoted = new StringBuilder("\"");
    value.codePoints().forEach(c -> quoted.append(escaped(c)));
    return quoted.append('"').toString();
  }

  /** Returns a list on one line. */
  public static String list(Stream<String> items) {
    return items.collect(Collectors.joining(", ", "[", "]"));
  }

  static String number(double value) {
    if (Double.isInfinite(value)) {
      return value > 0 ? ".inf" : "-.inf";
    }
    String digits = Double.toString(value);
    return digits.endsWith(".0") ? digits.substring(0, digits.length() - 2) : digits;
  }

  private static String escaped(int c) {
    if (c == '"' || c == '\\') {
      return "\\" + Character.toString(c);
    }
    boolean plain =
        (c >= ' ' && c <= '~') || (Character.isLetter(c) && Character.isBmpCodePoint(c));
    return plain ? Character.toString(c) : String.format(Locale.ROOT, "\\U%08X", c);
  }
}
