package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dcadmm.cli.input.LoadedProblem;
import org.dcadmm.cli.output.ResultJson;
import org.dcadmm.cli.output.Summary;
import org.dcadmm.cli.output.Text;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.jspecify.annotations.Nullable;

/** Listens to one solve, and then gives its page. */
public final class SolvePage implements Consumer<Progress> {
  /** Later iterations are kept a factor apart that a logarithmic axis barely shows. */
  private static final double SPACING = 1.005;

  private static final int MOST_VARIABLES = 200;

  private record Step(
      int iteration,
      double rounds,
      double ownRounds,
      double numbers,
      double seconds,
      double primal,
      double dual,
      double tolerance) {}

  private final List<Step> steps = new ArrayList<>();
  private @Nullable Step latest;

  @Override
  public void accept(Progress progress) {
    if (latest != null
        && (steps.isEmpty()
            || latest.iteration >= SPACING * steps.get(steps.size() - 1).iteration)) {
      steps.add(latest);
    }
    // A run resumed from a checkpoint does not show where its first iteration began.
    double before = latest != null ? latest.rounds : progress.iteration() == 1 ? 0 : Double.NaN;
    double rounds = (double) progress.rounds();
    latest =
        new Step(
            progress.iteration(),
            rounds,
            rounds - before,
            (double) progress.numbersSent(),
            progress.seconds(),
            progress.primalResidual(),
            progress.dualResidual(),
            progress.consensusTolerance());
  }

  /** Returns the page, given the command that repeats the solve. */
  public String html(LoadedProblem loaded, Result result, String command) {
    Html page = new Html(loaded.file() + ": " + Text.word(result.status()));
    page.paragraph(Summary.heading(loaded)).paragraph(result.message());
    page.heading("Result").table("lr", figures(loaded, result));
    result
        .certificate()
        .ifPresentOrElse(
            certificate -> addCertificate(page, certificate, result.names()),
            () ->
                addVector(
                    page,
                    result.status() == Status.SOLVED
                        ? "Answer"
                        : "Last iterate, which is not a solution",
                    result.names(),
                    result.x()));
    if (result.status() == Status.SOLVED && !loaded.problem().couplings().isEmpty()) {
      addPrices(page, ResultJson.couplingMultipliers(loaded, result));
    }
    if (latest != null) {
      addCharts(page, Stream.concat(steps.stream(), Stream.of(latest)).toList());
    }
    page.heading("Guarantees").table("llll", guarantees(result));
    NetworkDrawing.addTo(page, loaded.topology(), loaded.problem());
    return page.repetition(command, ResultJson.settings(loaded, result.settings())).finish();
  }

  private static List<List<String>> figures(LoadedProblem loaded, Result result) {
    return List.of(
        List.of("Figure", "Value"),
        List.of("Objective", Text.number(loaded.inOwnSense(result.objective()), 10)),
        List.of("Primal residual, relative", Text.number(result.primalResidual(), 2)),
        List.of("Dual residual, relative", Text.number(result.dualResidual(), 2)),
        List.of("Duality gap, relative", Text.number(result.dualityGap(), 2)),
        List.of("Disagreement, relative", Text.number(result.disagreement(), 2)),
        List.of("Method", Text.word(result.method())),
        List.of("Shared variables", Integer.toString(result.sharedVariables())),
        List.of("Iterations", Integer.toString(result.iterations())),
        List.of("Rounds", Long.toString(result.rounds())),
        List.of("Numbers sent", Long.toString(result.numbersSent())),
        List.of("Seconds", Text.number(result.seconds(), 3)));
  }

  private static void addCertificate(Html page, Certificate certificate, List<String> names) {
    if (certificate.conflicts().isEmpty()) {
      addVector(
          page,
          "A direction in which the cost falls for ever",
          names,
          certificate.direction().orElse(new double[0]));
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Agent", "Constraint", "Multiplier"));
    certificate
        .conflicts()
        .forEach(
            one ->
                rows.add(List.of(one.agent(), one.constraint(), Text.number(one.multiplier(), 6))));
    page.heading("Constraints that conflict").table("llr", rows);
  }

  private static void addPrices(Html page, Map<String, Map<String, Double>> multipliers) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Coupling", "Row", "Change in the objective for each unit added"));
    multipliers.forEach(
        (coupling, own) ->
            own.forEach(
                (row, value) -> rows.add(List.of(coupling, row, Text.number(0 - value, 6)))));
    page.heading("Prices of the couplings")
        .table("llr", rows.subList(0, Math.min(rows.size(), MOST_VARIABLES + 1)));
    if (rows.size() > MOST_VARIABLES + 1) {
      page.paragraph("These are the first " + MOST_VARIABLES + "; --json gives them all.");
    }
  }

  private static void addVector(Html page, String title, List<String> names, double[] values) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Variable", "Value"));
    for (int j = 0; j < Math.min(values.length, MOST_VARIABLES); j++) {
      rows.add(List.of(names.get(j), Text.number(values[j], 7)));
    }
    page.heading(title)
        .markup(values.length <= 20 ? "<details open>" : "<details>")
        .element(
            "summary",
            Text.count(values.length, "variable")
                + (values.length > MOST_VARIABLES
                    ? ": the first " + MOST_VARIABLES + "; --json gives them all"
                    : ""))
        .table("lr", rows)
        .markup("</details>");
  }

  private static void addCharts(Html page, List<Step> steps) {
    Pen primal = new Pen(0, "primal residual", 4, false);
    Pen dual = new Pen(1, "dual residual", 3, false);
    Pen tolerance = new Pen(2, "accuracy asked of consensus", 5, true);
    Pen rounds = new Pen(3, "rounds in the iteration", 0, false);
    Map<String, ToDoubleFunction<Step>> costs = new LinkedHashMap<>();
    costs.put("rounds", Step::rounds);
    costs.put("iterations", Step::iteration);
    costs.put("numbers sent", Step::numbers);
    costs.put("seconds", Step::seconds);
    List<Chart> charts = new ArrayList<>();
    costs.forEach(
        (name, cost) ->
            charts.add(
                new Chart(name, "residual")
                    .add(primal, steps, cost, Step::primal)
                    .add(dual, steps, cost, Step::dual)
                    .add(tolerance, steps, cost, Step::tolerance)));
    charts.add(
        new Chart("iteration", "rounds in that iteration")
            .add(rounds, steps, Step::iteration, Step::ownRounds));
    page.markup("<section>")
        .heading("Figures")
        .paragraph(
            "The primal residual is the largest distance of any agent from consensus or its rows. The dual residual is the largest change of an estimate, times the penalty. Neither is scaled, unlike the results above.")
        .markup(Pen.legend(List.of(primal, dual, tolerance, rounds)))
        .figures(charts)
        .markup("</section>");
  }

  private static List<List<String>> guarantees(Result result) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Verdict", "Name", "Subject", "Reason"));
    for (Guarantee one : result.guarantees()) {
      rows.add(List.of(Text.word(one.verdict()), one.name(), one.subject(), one.detail()));
    }
    return rows;
  }
}
