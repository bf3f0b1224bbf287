package org.dcadmm.problems.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.dcadmm.problems.internal.data.SiteRows;
import org.dcadmm.problems.internal.formula.ModelColumn;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.internal.table.Categories;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/**
 * Finds the columns whose categories stand for persons, and so must not leave a site. A fit on one
 * machine may have them, as with an effect for each subject, so {@link Categories} lets them pass.
 */
public final class Identifiers {
  private static final String NUMBER = "(?:(?:uu)?id|no|nr|num|number|key)";
  private static final Pattern PERSON =
      Pattern.compile(
          "(?:patient|pat|subject|subj|participant|person|individual|customer|client|user|student|employee)"
              + "(?:"
              + NUMBER
              + "|code|name)?|(?:first|last|sur|full|family|given)?name|pid|mrn|ssn|nhs"
              + NUMBER
              + "?|usubjid|email");
  private static final Pattern NUMBERING =
      Pattern.compile("(?i:(?:.*[ _.-])?" + NUMBER + ")|.*[a-z](?:Id|ID)");

  /** Like P0034, 1234567 or an address for mail, but not like a year, an age band or E11.9. */
  private static final Pattern SERIAL =
      Pattern.compile("\\p{L}[-_ ]?\\d{3}|\\d{5}|\\d{3}-\\d{2,3}-\\d{4}|\\w@\\w");

  private static final int FEWEST_LEVELS = 5;
  private static final int MANY_LEVELS = 11;

  /** With more rows to each, numbered levels are more likely wards or regions than persons. */
  private static final int MOST_ROWS_OF_A_PERSON = 20;

  private Identifiers() {}

  /** Returns a refusal for each such column. */
  public static List<String> refusals(SiteRows site) {
    List<String> refusals = new ArrayList<>();
    for (ModelColumn column : site.description().columns) {
      String doubt = site.description().doubts.get(column.name());
      if (doubt != null) {
        refusals.add(doubt);
      } else if (column.levels().size() > 1 && identifies(site, column)) {
        refusals.add(
            OptionNames.explained(
                "The column %s looks like an identifier: it has %s categories, such as %s, in %s rows, and they would go to every other site. Leave it out with --drop, or merge its categories."
                    .formatted(
                        Lines.quoted(column.name()),
                        column.levels().size(),
                        Lines.quoted(column.levels().get(0)),
                        site.size())));
      }
    }
    return refusals;
  }

  private static boolean identifies(SiteRows site, ModelColumn column) {
    List<String> levels = column.levels();
    int[] counts = new int[levels.size()];
    Arrays.stream(RowCounts.levelsByRow(site, column)).forEach(level -> counts[level]++);
    boolean small = site.size() <= (long) MOST_ROWS_OF_A_PERSON * levels.size();
    if (PERSON.matcher(Words.lower(column.name()).replaceAll("[ _.-]", "")).matches()
        && (levels.size() >= (small ? FEWEST_LEVELS : MANY_LEVELS)
            || levels.stream().allMatch(level -> level.chars().anyMatch(Character::isDigit)))) {
      return true;
    }
    int inPairs = Arrays.stream(counts).filter(count -> count <= 2).sum();
    boolean numbered =
        NUMBERING.matcher(column.name()).matches()
            || levels.stream().allMatch(level -> SERIAL.matcher(level).find());
    return (levels.size() >= FEWEST_LEVELS && 2 * inPairs > site.size())
        || (levels.size() >= MANY_LEVELS && small && numbered);
  }
}
