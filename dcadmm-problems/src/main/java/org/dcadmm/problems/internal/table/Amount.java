package org.dcadmm.problems.internal.table;

import java.util.Set;
import org.dcadmm.problems.internal.text.Words;

/**
 * A cell without the currency sign, percent sign or accountant's brackets around its number.
 *
 * @param number what is left, which need not be a number
 * @param unit the currency, the percent sign or nothing
 */
public record Amount(String number, String unit) {
  public static final String PERCENT = "%";

  /** Not all of ISO 4217: TOP10 and ALL1 are more likely to be names. */
  private static final Set<String> CURRENCIES =
      Set.copyOf(
          Words.of(
              "USD EUR GBP CHF JPY CNY CAD AUD NZD SEK NOK DKK PLN CZK HUF INR BRL MXN ZAR KRW HKD SGD kr kr. Kr Kr. zł Kč Ft Fr. Rs Rs. Rp lei 円 元"));

  private static final String SIGNS = "+-−–";

  static Amount of(String cell) {
    String text = Words.trim(cell);
    boolean bracketed = isBracketed(text);
    text = bracketed ? inside(text) : text;
    String sign = !text.isEmpty() && SIGNS.indexOf(text.charAt(0)) >= 0 ? text.substring(0, 1) : "";
    int from = sign.length();
    while (from < text.length()
        && !isDigit(text, from)
        && (SIGNS + "(").indexOf(text.charAt(from)) < 0) {
      from++;
    }
    // The point of $.50 belongs to the number.
    from -=
        from > sign.length() + 1 && text.charAt(from - 1) == '.' && isSymbol(text.charAt(from - 2))
            ? 1
            : 0;
    int to = text.length();
    while (to > from && !isDigit(text, to - 1) && text.charAt(to - 1) != ')') {
      to--;
    }
    String before = Words.trim(text.substring(sign.length(), from));
    String after = Words.trim(text.substring(to));
    if (after.equals("-") && from == to && isUnit(before)) {
      return new Amount("0", before); // A spreadsheet's accounting format writes zero as $ -.
    }
    String unit = before + after;
    if (!isUnit(unit) || (!before.isEmpty() && !after.isEmpty())) {
      return new Amount(bracketed ? "-" + text : text, "");
    }
    String number = sign + Words.trim(text.substring(from, to));
    number = isBracketed(number) ? "-" + inside(number) : number;
    return new Amount(bracketed ? "-" + number : number, unit.equals("％") ? PERCENT : unit);
  }

  private static boolean isUnit(String word) {
    int last = word.length() - 1;
    return word.equals(PERCENT)
        || word.equals("％")
        || CURRENCIES.contains(word)
        || (last >= 0
            && last <= 3
            && isSymbol(word.charAt(last))
            && word.chars().limit(last).allMatch(Character::isUpperCase));
  }

  private static boolean isSymbol(char c) {
    return Character.getType(c) == Character.CURRENCY_SYMBOL;
  }

  private static boolean isDigit(String text, int at) {
    return Character.isDigit(text.charAt(at));
  }

  /** One digit in brackets numbers a column or a footnote more often than it states a loss. */
  private static boolean isBracketed(String text) {
    return text.length() > 3 && text.startsWith("(") && text.endsWith(")");
  }

  private static String inside(String text) {
    return Words.trim(text.substring(1, text.length() - 1));
  }
}
