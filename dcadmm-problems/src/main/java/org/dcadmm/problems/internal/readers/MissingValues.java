package org.dcadmm.problems.internal.readers;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The words by which programs say that a cell has no value. All are compared trimmed. */
public final class MissingValues {
  /** Stands in a sheet's text for a formula that has no result. It is refused, never skipped. */
  public static final String UNCALCULATED = "#UNCALCULATED!";

  /** These could also be real: NA is a region and Nan a province. */
  private static final Set<String> LIKE_NAMES = Set.of("na", "nan", "null");

  private static final Set<String> MARKS =
      Set.of("", "n/a", "<na>", "<null>", "<missing>", "-nan", "\\n", "?");

  /** What else stands for an absent number, though it could be the name of a class. */
  private static final Set<String> NO_NUMBER =
      Set.of("-", "--", "---", "–", "—", "..", "...", "n.a.", "none", "missing");

  /** Stata and SAS write a full stop, and give the reason by a letter after it. */
  private static final Pattern FULL_STOP = Pattern.compile("\\.[a-z_]?");

  /**
   * A spreadsheet's errors, in any language: #VALUE!, #NOM?, #¡DIV/0!, #N/D, Err:502, and the few
   * that have neither a stroke nor a closing mark.
   */
  private static final Pattern ERROR =
      Pattern.compile(
          "#[¡¿]?\\p{L}[\\p{L}\\p{M}0/_. ]{0,24}(?<! )[!?]|#\\p{L}/\\p{L}|(?:err|fehler|erreur):\\d{3}"
              + "|#(?:nv|na|nb|n\\.a\\.|yok|hiányzik|není[_ ]k[_ ]dispozici|nedostupn[ýé]|getting_data|error|fehler)");

  private MissingValues() {}

  /** Returns whether a word says that a value of any kind is absent. */
  public static boolean isMissing(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    return MARKS.contains(lower)
        || LIKE_NAMES.contains(lower)
        || (lower.charAt(0) == '.' && FULL_STOP.matcher(lower).matches())
        || isError(word);
  }

  /** Returns the same of a word that stands where only a number can. */
  public static boolean isMissingNumber(String word) {
    return isMissing(word) || NO_NUMBER.contains(word.toLowerCase(Locale.ROOT));
  }

  /** Returns whether a word for a missing value could as well be a category. */
  public static boolean couldBeName(String word) {
    return LIKE_NAMES.contains(word.toLowerCase(Locale.ROOT));
  }

  /** Returns whether a word is what a spreadsheet shows for a formula that failed. */
  public static boolean isError(String word) {
    return (word.startsWith("#") || word.indexOf(':') > 0)
        && !word.equals(UNCALCULATED)
        && ERROR.matcher(word.toLowerCase(Locale.ROOT)).matches();
  }
}
