package org.dcadmm.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.io.Estimates;
import org.dcadmm.problems.io.Estimates.Coefficient;
import org.dcadmm.problems.io.Loss;

/** A fit's table of estimates, for people. */
public final class FitReport {
  /** A table of estimates is read whole, so it is cut later than other lists. */
  private static final int MOST_ROWS = 200;

  private FitReport() {}

  static String summary(Estimates estimates, Loss loss) {
    List<List<String>> rows = rows(estimates, loss);
    Table table = new Table(alignment(loss));
    rows.stream().limit(MOST_ROWS + 1).forEach(row -> table.row(row.toArray(String[]::new)));
    return title(estimates)
        + "\n"
        + table
        + Summary.omitted(Math.max(0, rows.size() - 1 - MOST_ROWS), "that follow")
        + String.join("\n", footer(estimates))
        + "\n";
  }

  /** Returns the table's title. */
  public static String title(Estimates estimates) {
    return estimates.robust() ? "Estimates, with robust errors (HC0)" : "Estimates";
  }

  /** Returns what exp of a coefficient is called, if it has a meaning. */
  public static Optional<String> ratio(Loss loss) {
    return switch (loss) {
      case LOGISTIC -> Optional.of("odds ratio");
      case POISSON -> Optional.of("rate ratio");
      case COX -> Optional.of("hazard ratio");
      case SQUARES, HUBER, HINGE -> Optional.empty();
    };
  }

  /** Returns how the columns of {@link #rows} are aligned. */
  public static String alignment(Loss loss) {
    return ratio(loss).isPresent() ? "lrrrrrrrrrl" : "lrrrrrrl";
  }

  /** Returns the table's header, and then its rows. */
  public static List<List<String>> rows(Estimates estimates, Loss loss) {
    Optional<String> ratio = ratio(loss);
    List<String> header =
        new ArrayList<>(
            List.of("", "estimate", "std. error", estimates.statistic(), "p", "2.5%", "97.5%"));
    ratio.ifPresent(name -> header.addAll(List.of(name, "2.5%", "97.5%")));
    header.add("");
    List<List<String>> rows = new ArrayList<>(List.of(header));
    for (Coefficient row : estimates.coefficients()) {
      List<String> cells =
          new ArrayList<>(
              List.of(
                  row.name(),
                  Text.number(row.estimate(), Summary.DIGITS),
                  Text.number(row.standardError(), 4),
                  Text.number(row.statistic(), 3),
                  row.pValue() < Double.MIN_NORMAL ? "<1e-300" : Text.number(row.pValue(), 2)));
      DoubleStream.of(row.lower(), row.upper(), row.ratio(), row.ratioLower(), row.ratioUpper())
          .limit(ratio.isPresent() ? 5 : 2)
          .forEach(value -> cells.add(Text.number(value, 4)));
      cells.add(row.aliased() ? "aliased" : row.diverging() ? "no finite estimate" : "");
      rows.add(cells);
    }
    return rows;
  }

  /** Returns the lines that follow the table. */
  public static List<String> footer(Estimates estimates) {
    List<String> lines = new ArrayList<>(List.of(deviance(estimates)));
    if (!Double.isNaN(estimates.aic())) {
      lines.add(
          "Null deviance: %s; log-likelihood: %s; AIC: %s"
              .formatted(
                  Text.number(estimates.nullDeviance(), Summary.DIGITS + 1),
                  Text.number(estimates.logLikelihood(), Summary.DIGITS + 1),
                  Text.number(estimates.aic(), Summary.DIGITS + 1)));
    }
    long skipped = estimates.skippedRows().orElse(0);
    if (skipped > 0) {
      lines.add(
          "Left out for missing values: "
              + Text.count(skipped, "row")
              + ". Compare only fits to the same rows");
    }
    return lines;
  }

  private static String deviance(Estimates estimates) {
    return "Deviance: "
        + Text.number(estimates.deviance(), Summary.DIGITS + 1)
        + " on "
        + Text.count(estimates.degreesOfFreedom(), "degree")
        + " of freedom, from "
        + Text.count(estimates.observations(), "observation")
        + (estimates.events().isPresent()
            ? " with " + Text.count(estimates.events().getAsLong(), "event")
            : "")
        + (estimates.statistic().equals("t")
            ? "; residual standard error " + Text.number(Math.sqrt(estimates.dispersion()), 4)
            : "");
  }
}
