package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.baselines.compare.MethodResult;
import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.io.internal.output.Text;

/** The page of a comparison, and its main figure by itself. */
public final class ComparisonPage {
  private record Quantity(String name, ToDoubleFunction<Iteration> of) {}

  private static final Quantity ROUNDS = new Quantity("rounds", Iteration::rounds);
  private static final Quantity SOLUTION =
      new Quantity("solution residual", Iteration::solutionResidual);
  private static final List<Quantity> COSTS =
      List.of(
          ROUNDS,
          new Quantity("iterations", Iteration::number),
          new Quantity("numbers sent", Iteration::numbersSent),
          new Quantity("CPU seconds", Iteration::cpuSeconds));

  private final Findings findings;
  private final Comparison.Result comparison;
  private final List<Pen> pens = new ArrayList<>();

  public ComparisonPage(Findings findings) {
    this.findings = findings;
    comparison = findings.comparison();
    List<String> groups = comparison.runs().stream().map(ComparisonPage::group).distinct().toList();
    for (MethodResult run : comparison.runs()) {
      String label = run.setting() + (run.choice() == MethodResult.Choice.TUNED ? " (tuned)" : "");
      pens.add(
          new Pen(
              pens.size(),
              label,
              groups.indexOf(group(run)),
              run.choice() == MethodResult.Choice.DEFAULT));
    }
  }

  /** Returns what shares a colour: the method, and for {@code paper} its schedule too. */
  private static String group(MethodResult run) {
    if (run.method().equals("paper")) {
      return run.setting().replaceFirst(",gamma=.*", "");
    }
    return run.choice() == MethodResult.Choice.GIVEN ? run.setting() : run.method();
  }

  /** Returns the solution residual against rounds, as an SVG file. */
  public String figure() {
    return chart(ROUNDS, SOLUTION).standalone();
  }

  /** Returns the page, given the command that repeats the comparison. */
  public String html(String command) {
    Subject subject = findings.subject();
    Html page = new Html(subject.title());
    findings.notes().forEach(page::paragraph);
    addCosts(page);
    addFigures(page);
    NetworkDrawing.addTo(page, subject.topology(), subject.problem(), Map.of());
    addSearch(page);
    return page.repetition(command, ComparisonJson.settings(subject)).finish();
  }

  private void addCosts(Html page) {
    page.heading("Cost to reach 1e-4 and 1e-8")
        .paragraph(
            "Each cell is the cost after which the solution residual stays below 1e-4 / 1e-8; a dash means that it never does. The methods auto, newton, admm and paper are the solver's profiles; paper is DC-DistADMM as published. Default settings are those of the paper's Table I, for the methods that it lists.")
        .table(ComparisonTables.COST_ALIGNMENT, ComparisonTables.costs(comparison));
    if (!comparison.refusals().isEmpty()) {
      List<List<String>> rows = new ArrayList<>(List.of(List.of("Method", "Reason")));
      comparison.refusals().forEach((method, reason) -> rows.add(List.of(method, reason)));
      page.heading("Not run").table("ll", rows);
    }
  }

  private void addFigures(Html page) {
    page.markup("<section>")
        .heading("Figures")
        .paragraph(
            "Dashed lines with hollow markers are at default settings. Clear a box to hide a line, or point at it to pick the line out.")
        .markup(Pen.legend(pens));
    addResidual(
        page,
        SOLUTION,
        "Σ‖xᵢ − x*‖² over its value at the start, where xᵢ is agent i's local point.");
    addResidual(
        page,
        new Quantity("consensus residual", Iteration::consensusResidual),
        "The root of Σ‖xᵢ − x̄‖², where x̄ is the mean of the xᵢ.");
    if (comparison.runs().stream()
        .flatMap(run -> run.history().stream())
        .anyMatch(at -> !Double.isNaN(at.equalityResidual()))) {
      addResidual(
          page,
          new Quantity("equality residual", Iteration::equalityResidual),
          "The length of all agents' violations of their linear constraints, inequalities included.");
    }
    page.heading("Rounds per iteration")
        .figures(List.of(roundsPerIteration()))
        .markup("</section>");
  }

  private void addResidual(Html page, Quantity residual, String meaning) {
    page.heading(Character.toUpperCase(residual.name.charAt(0)) + residual.name.substring(1))
        .paragraph(meaning)
        .figures(COSTS.stream().map(cost -> chart(cost, residual)).toList());
  }

  private void addSearch(Html page) {
    if (comparison.stepSearches().isEmpty()) {
      return;
    }
    page.heading("Step search")
        .paragraph(
            "Steps and penalties come from the grid {1, 2, 3, 5, 7}·10ᵏ. The best reaches 1e-8 in the fewest rounds; failing that 1e-4; failing that it ends lowest. The search walks along the grid for as long as it gains, first with short budgets.");
    comparison
        .stepSearches()
        .forEach(
            (method, candidates) ->
                page.markup("<details>")
                    .element("summary", method + ": " + Text.count(candidates.size(), "candidate"))
                    .table("lrlrr", ComparisonTables.candidates(candidates))
                    .markup("</details>"));
  }

  private Chart chart(Quantity across, Quantity up) {
    Chart chart = new Chart(across.name, up.name);
    pens.forEach(pen -> chart.add(pen, history(pen), across.of, up.of));
    return chart;
  }

  private Chart roundsPerIteration() {
    Chart chart = new Chart("iteration", "rounds in that iteration");
    for (Pen pen : pens) {
      List<Iteration> all = history(pen);
      chart.add(
          pen,
          IntStream.range(0, all.size()).boxed().toList(),
          k -> all.get(k).number(),
          k -> (double) (all.get(k).rounds() - (k == 0 ? 0 : all.get(k - 1).rounds())));
    }
    return chart;
  }

  private List<Iteration> history(Pen pen) {
    return comparison.runs().get(pen.series()).history();
  }
}
