package org.dcadmm.problems.internal.text;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Trims, splits and spells words, knowing the blanks that word processors and spreadsheets put in.
 */
public final class Words {
  private Words() {}

  public static boolean isBlank(char c) {
    return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == 0x200b || c == 0xfeff));
  }

  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** Returns the words between blanks, in a list that may be changed. */
  public static List<String> of(String text) {
    List<String> words = new ArrayList<>();
    for (int from = 0, k = 0; k <= text.length(); k++) {
      if (k == text.length() || isBlank(text.charAt(k))) {
        if (k > from) {
          words.add(text.substring(from, k));
        }
        from = k + 1;
      }
    }
    return words;
  }

  public static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  public static String upper(String text) {
    return text.toUpperCase(Locale.ROOT);
  }

  /** A line break, a doubled blank or an accent that is stored apart makes no other name. */
  public static String normalised(String name) {
    return Normalizer.normalize(name.replaceAll("\\s+", " "), Normalizer.Form.NFC);
  }

  /** Returns a number with neither exponent nor trailing zeros. */
  public static String written(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
