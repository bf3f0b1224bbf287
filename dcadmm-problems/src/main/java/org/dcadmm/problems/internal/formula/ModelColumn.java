package org.dcadmm.problems.internal.formula;

import java.util.List;
import org.dcadmm.problems.internal.table.Amount;
import org.dcadmm.problems.internal.table.DataFrame;
import org.dcadmm.problems.internal.text.Lines;

/**
 * A column of a table, as a model knows it.
 *
 * @param levels none for numbers; for a category, the reference and then those with indicators
 * @param unit {@code date}, {@code logical}, {@code %}, a currency, or nothing
 */
public record ModelColumn(String name, List<String> levels, String unit) {
  /** Under a formula, TRUE and FALSE are coded as R codes them: as a category. */
  public static final String LOGICAL = "logical";

  public ModelColumn {
    levels = List.copyOf(levels);
  }

  public static ModelColumn numeric(String name) {
    return new ModelColumn(name, List.of(), "");
  }

  public int width() {
    return levels.isEmpty() ? 1 : levels.size() - 1;
  }

  /** An amount means the same without its currency, but 50 may or may not be 50%. */
  public boolean agreesWith(ModelColumn other) {
    String both = unit + other.unit;
    boolean oneIsPlain = unit.isEmpty() || other.unit.isEmpty();
    return levels.isEmpty() == other.levels.isEmpty()
        && (unit.equals(other.unit)
            || (oneIsPlain && !both.equals(DataFrame.Column.DATE) && !both.equals(Amount.PERCENT)));
  }

  public String content() {
    return switch (unit) {
      case "" -> levels.isEmpty() ? "plain numbers" : "text such as " + Lines.quoted(levels.get(0));
      case DataFrame.Column.DATE -> "dates";
      case LOGICAL -> "TRUE and FALSE";
      default -> "amounts in " + Lines.quoted(unit);
    };
  }
}
