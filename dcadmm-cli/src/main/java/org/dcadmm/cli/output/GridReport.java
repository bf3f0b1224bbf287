package org.dcadmm.cli.output;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.problems.io.OperatingPoint;
import org.dcadmm.problems.io.OperatingPoint.Branch;
import org.dcadmm.problems.io.OperatingPoint.Bus;
import org.dcadmm.problems.io.OperatingPoint.DcLine;
import org.dcadmm.problems.io.OperatingPoint.Generator;
import org.dcadmm.problems.io.PowerGrid;

/** Dispatch, flows and prices, under the grid's own numbers. */
public final class GridReport {
  private final OperatingPoint point;

  GridReport(PowerGrid grid, Problem problem, Result result) {
    point = grid.operatingPoint(problem, result.x(), result.multipliers());
  }

  String summary() {
    return dispatch() + "\n" + flows() + "\n" + dcFlows() + prices();
  }

  private String dispatch() {
    Table table = new Table("rrr").row("generator", "bus", "MW");
    List<Generator> shown = largest(point.generators(), Generator::output);
    shown.forEach(one -> table.row("" + one.number(), "" + one.bus(), fixed(one.output())));
    return "Dispatch\n"
        + table
        + Summary.omitted(point.generators().size() - shown.size(), "with no more output");
  }

  private String flows() {
    Table table = new Table("rrrrr").row("branch", "from", "to", "MW", "rating");
    // A branch without a rating comes after all those with one, in order of its flow.
    List<Branch> shown =
        largest(point.branches(), one -> one.flow() / Math.min(one.rating(), 1e12));
    shown.forEach(
        one ->
            table.row(
                "" + one.number(),
                "" + one.from(),
                "" + one.to(),
                fixed(one.flow()),
                fixed(one.rating())));
    return "Flows\n"
        + table
        + Summary.omitted(point.branches().size() - shown.size(), "less heavily loaded");
  }

  private String dcFlows() {
    if (point.dcLines().isEmpty()) {
      return "";
    }
    Table table = new Table("rrrrr").row("line", "from", "to", "MW", "delivered");
    List<DcLine> shown = largest(point.dcLines(), DcLine::flow);
    shown.forEach(
        one ->
            table.row(
                "" + one.number(),
                "" + one.from(),
                "" + one.to(),
                fixed(one.flow()),
                fixed(one.delivered())));
    return "DC lines\n"
        + table
        + Summary.omitted(point.dcLines().size() - shown.size(), "with no more flow")
        + "\n";
  }

  private String prices() {
    Table table = new Table("rlr").row("bus", "agent", "$/MWh");
    List<Bus> shown = largest(point.buses(), Bus::price);
    shown.forEach(one -> table.row("" + one.number(), one.area(), fixed(one.price())));
    double least = point.buses().stream().mapToDouble(Bus::price).min().orElse(Double.NaN);
    return "Prices\n"
        + table
        + Summary.omitted(point.buses().size() - shown.size(), "down to " + fixed(least));
  }

  private static <T> List<T> largest(List<T> items, ToDoubleFunction<T> size) {
    return Arrays.stream(Summary.worthShowing(items.stream().mapToDouble(size).toArray()))
        .mapToObj(items::get)
        .toList();
  }

  /** Writes megawatts or a price with two decimals. */
  public static String fixed(double value) {
    // Adding zero turns the -0.00 of a tiny negative number into 0.00.
    return Double.isFinite(value)
        ? String.format(Locale.ROOT, "%.2f", Math.rint(100 * value) / 100 + 0.0)
        : "-";
  }
}
