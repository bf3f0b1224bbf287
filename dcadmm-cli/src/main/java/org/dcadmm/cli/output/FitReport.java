package org.dcadmm.cli.output;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.io.Estimates;
import org.dcadmm.problems.io.Estimates.Coefficient;

/** A fit's table of estimates, for people. */
public final class FitReport {
  /** How the columns of {@link #rows} are aligned. */
  public static final String ALIGNMENT = "lrrrrrrl";

  /** A table of estimates is read whole, so it is cut later than other lists. */
  private static final int MOST_ROWS = 200;

  private FitReport() {}

  static String summary(Estimates estimates) {
    List<List<String>> rows = rows(estimates);
    Table table = new Table(ALIGNMENT);
    rows.stream().limit(MOST_ROWS + 1).forEach(row -> table.row(row.toArray(String[]::new)));
    return "Estimates\n"
        + table
        + Summary.omitted(Math.max(0, rows.size() - 1 - MOST_ROWS), "that follow")
        + deviance(estimates)
        + "\n";
  }

  /** Returns the table's header, and then its rows. */
  public static List<List<String>> rows(Estimates estimates) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of("", "estimate", "std. error", estimates.statistic(), "p", "2.5%", "97.5%", ""));
    for (Coefficient row : estimates.coefficients()) {
      rows.add(
          List.of(
              row.name(),
              Text.number(row.estimate(), Summary.DIGITS),
              Text.number(row.standardError(), 4),
              Text.number(row.statistic(), 3),
              row.pValue() < Double.MIN_NORMAL ? "<1e-300" : Text.number(row.pValue(), 2),
              Text.number(row.lower(), 4),
              Text.number(row.upper(), 4),
              row.aliased() ? "aliased" : row.diverging() ? "no finite estimate" : ""));
    }
    return rows;
  }

  /** Returns the line that follows the table. */
  public static String deviance(Estimates estimates) {
    return "Deviance: "
        + Text.number(estimates.deviance(), Summary.DIGITS + 1)
        + " on "
        + Text.count(estimates.degreesOfFreedom(), "degree")
        + " of freedom, from "
        + Text.count(estimates.observations(), "observation")
        + (estimates.statistic().equals("t")
            ? "; residual standard error " + Text.number(Math.sqrt(estimates.dispersion()), 4)
            : "");
  }
}
