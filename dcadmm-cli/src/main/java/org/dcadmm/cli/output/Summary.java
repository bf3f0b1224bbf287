package org.dcadmm.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Status;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.io.Estimates;
import org.dcadmm.problems.io.PowerGrid;

/** A result for people. Long lists are cut to their largest entries; the JSON has them all. */
public final class Summary {
  static final int MAX_ROWS = 30;
  static final int DIGITS = 6;

  private final LoadedProblem loaded;
  private final Result result;
  private final List<String> sections = new ArrayList<>();

  private Summary(LoadedProblem loaded, Result result) {
    this.loaded = loaded;
    this.result = result;
  }

  /** Returns the whole summary. */
  public static String of(LoadedProblem loaded, Result result) {
    Summary summary = new Summary(loaded, result);
    summary.sections.add(heading(loaded));
    summary.sections.add(Text.wrapped(result.status().name() + ": " + result.message(), 0));
    result.certificate().ifPresentOrElse(summary::addCertificate, summary::addAnswer);
    summary.addCost();
    summary.addGuarantees();
    return String.join("\n", summary.sections);
  }

  /** Returns a few lines that say what was read. */
  public static String heading(LoadedProblem loaded) {
    return description(loaded).stream()
        .map(part -> Text.wrapped(part, 0))
        .collect(Collectors.joining());
  }

  /** Returns the same as paragraphs. */
  public static List<String> description(LoadedProblem loaded) {
    Problem problem = loaded.problem();
    int rows =
        problem.agents().stream()
            .flatMap(agent -> agent.rows().stream())
            .mapToInt(Rows::size)
            .sum();
    int own = problem.dimension() - problem.sharedDimension();
    int coupled = couplingRows(problem);
    String sizes =
        loaded.file()
            + ": "
            + Text.count(problem.dimension(), "variable")
            + (own == 0 ? "" : " (" + own + " private)")
            + (rows == 0 ? "" : ", " + Text.count(rows, "linear constraint"))
            + (coupled == 0 ? "" : ", " + Text.count(coupled, "coupling row"))
            + ", "
            + Text.count(problem.agents().size(), "agent")
            + ", "
            + Text.count(loaded.topology().network().links(), "link")
            + " ("
            + loaded.topology().name()
            + ")";
    return Stream.concat(Stream.of(sizes), loaded.origin().notes().stream()).toList();
  }

  /** Returns the guarantees, each with its reason. */
  public static String explained(List<Guarantee> guarantees) {
    StringBuilder text = new StringBuilder();
    for (Guarantee guarantee : guarantees) {
      text.append(
              String.format(
                  Locale.ROOT,
                  "  %-9s %s: %s\n",
                  Text.word(guarantee.verdict()),
                  guarantee.name(),
                  guarantee.subject()))
          .append(Text.wrapped(guarantee.detail(), 12));
    }
    return text.toString();
  }

  /** Returns every index if they are few, and otherwise those of the largest nonzero sizes. */
  static int[] worthShowing(double[] sizes) {
    IntStream all = IntStream.range(0, sizes.length);
    if (sizes.length <= MAX_ROWS) {
      return all.toArray();
    }
    return all.filter(j -> sizes[j] != 0)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -Math.abs(sizes[j])))
        .limit(MAX_ROWS)
        .mapToInt(Integer::intValue)
        .sorted()
        .toArray();
  }

  /** Returns prices with a 0 for each that is only rounding error beside the largest. */
  public static double[] withoutRounding(double[] prices) {
    double rounding = 1e-14 * Arrays.stream(prices).map(Math::abs).max().orElse(0);
    return Arrays.stream(prices).map(price -> Math.abs(price) <= rounding ? 0 : price).toArray();
  }

  /** Returns a line on what was left out of a list, if anything was. */
  static String omitted(int count, String which) {
    return count == 0 ? "" : "  and " + count + " more " + which + "; --json gives them all\n";
  }

  private void addAnswer() {
    boolean solved = result.status() == Status.SOLVED;
    sections.add(
        (loaded.origin().maximises() ? "Objective (maximised)" : "Objective")
            + (solved ? ": " : " at the last iterate: ")
            + Text.number(loaded.inOwnSense(result.objective()), DIGITS + 1)
            + "\n");
    Optional<PowerGrid> grid = loaded.origin().grid();
    Optional<Estimates> estimates = loaded.origin().fit().flatMap(fit -> fit.estimates(result));
    if (estimates.isPresent()) {
      sections.add(
          FitReport.summary(
              estimates.get(), loaded.origin().fit().orElseThrow().model().fit().loss()));
    } else if (grid.isPresent()) {
      sections.add(
          (solved ? "" : "The last iterate, which is not a solution:\n")
              + new GridReport(grid.get(), loaded.problem(), result).summary());
    } else {
      sections.add(
          (solved ? "Answer\n" : "Last iterate, which is not a solution\n")
              + loaded
                  .origin()
                  .byName()
                  .map(model -> NamedVectors.of(model, result, DIGITS).summary())
                  .orElseGet(() -> byName(result.x())));
      if (solved) {
        Map<String, Map<String, Double>> couplings = ResultJson.couplingMultipliers(loaded, result);
        Map<String, Map<String, Double>> rows = ResultJson.ownMultipliers(loaded, result);
        addPrices(
            "Prices of the couplings: the change in the objective for each unit added to a row's end",
            couplings);
        addPrices("Change in the objective for each unit added to a right-hand side", rows);
      }
    }
  }

  private void addPrices(String title, Map<String, Map<String, Double>> multipliers) {
    record Price(String agent, String row, double multiplier) {}
    List<Price> prices = new ArrayList<>();
    multipliers.forEach(
        (agent, rows) -> rows.forEach((row, value) -> prices.add(new Price(agent, row, value))));
    if (prices.isEmpty()) {
      return;
    }
    double[] sizes = withoutRounding(prices.stream().mapToDouble(Price::multiplier).toArray());
    int[] shown = worthShowing(sizes);
    Table table = new Table("llr");
    for (int i : shown) {
      table.row(prices.get(i).agent(), prices.get(i).row(), Text.number(0 - sizes[i], DIGITS - 2));
    }
    sections.add(title + "\n" + table + omitted(prices.size() - shown.length, "no larger in size"));
  }

  private void addCertificate(Certificate certificate) {
    List<Certificate.Conflict> conflicts = loaded.conflicts(result);
    if (!conflicts.isEmpty()) {
      Table table = new Table("llr").row("agent", "constraint", "multiplier");
      conflicts.stream()
          .limit(MAX_ROWS)
          .forEach(
              one -> table.row(one.agent(), one.constraint(), Text.number(one.multiplier(), 3)));
      sections.add(
          "Constraints that cannot all hold\n"
              + table
              + omitted(Math.max(0, conflicts.size() - MAX_ROWS), "of less weight"));
    }
    certificate
        .direction()
        .ifPresent(
            direction ->
                sections.add(
                    "A direction in which the objective improves without limit\n"
                        + byName(direction)));
  }

  private String byName(double[] all) {
    int[] declared = loaded.declared();
    List<String> names = Arrays.stream(declared).mapToObj(result.names()::get).toList();
    double[] values = Arrays.stream(declared).mapToDouble(j -> all[j]).toArray();
    int[] shown = worthShowing(values);
    Table table = new Table("lr");
    for (int j : shown) {
      table.row(names.get(j), Text.number(values[j], DIGITS));
    }
    int hidden = values.length - shown.length;
    long zeros = Arrays.stream(values).filter(value -> value == 0).count();
    return table
        + omitted(
            hidden,
            zeros == hidden ? "that are 0" : "no larger in size, of which " + zeros + " are 0");
  }

  private void addCost() {
    String residuals =
        "primal "
            + Text.number(result.primalResidual(), 2)
            + ", dual "
            + Text.number(result.dualResidual(), 2)
            + ", gap "
            + Text.number(result.dualityGap(), 2)
            + ", disagreement "
            + Text.number(result.disagreement(), 2)
            + " (tolerance "
            + Text.number(result.settings().tolerance(), 2)
            + ")";
    String cost =
        Text.count(result.iterations(), "iteration")
            + ", "
            + Text.count(result.rounds(), "round")
            + ", "
            + Text.count(result.numbersSent(), "number")
            + (result.bitsSent() == Double.SIZE * result.numbersSent()
                ? " sent, "
                : " sent in " + Text.count(result.bitsSent(), "bit") + ", ")
            + Text.number(result.seconds(), 2)
            + " s";
    int coupled = couplingRows(loaded.problem());
    String shared =
        result.sharedVariables()
            + " of "
            + Text.count(result.x().length, "variable")
            + (coupled == 0 ? "" : ", and " + Text.count(coupled, "coupling row"));
    sections.add(
        Text.wrapped(
                ("Method: " + Text.word(result.method()) + ". " + result.methodReason()).strip(), 0)
            + ("Shared: " + shared + "\nResiduals: " + residuals + "\nCost: " + cost + "\n"));
  }

  private static int couplingRows(Problem problem) {
    return problem.couplings().stream().mapToInt(Coupling::size).sum();
  }

  private void addGuarantees() {
    StringBuilder text = new StringBuilder();
    Assurance.of(result).forEach(sentence -> text.append(Text.wrapped(sentence, 0)));
    sections.add(
        text + "Guarantees: 'dcadmm check' and --json list the conditions of the theory.\n");
  }
}
