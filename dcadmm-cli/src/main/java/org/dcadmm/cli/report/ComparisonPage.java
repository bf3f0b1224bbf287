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

/** The page of a comparison, and its main figures by themselves. */
public final class ComparisonPage {
  private record Quantity(String name, ToDoubleFunction<Iteration> of) {}

  private static final Quantity ROUNDS = new Quantity("rounds", Iteration::rounds);
  private static final Quantity BITS = new Quantity("bits sent", Iteration::bitsSent);
  private static final List<Quantity> COSTS =
      List.of(
          ROUNDS,
          BITS,
          new Quantity("iterations", Iteration::number),
          new Quantity("numbers sent", Iteration::numbersSent),
          new Quantity("CPU seconds", Iteration::cpuSeconds));

  /** An exact average has a residual of 0 or of rounding, which a logarithmic axis cannot show. */
  private static final double EXACT = 1e-16;

  private final Findings findings;
  private final boolean averaging;
  private final Quantity solution;
  private final List<Series> series;
  private final List<Pen> pens = new ArrayList<>();

  public ComparisonPage(Findings findings) {
    this.findings = findings;
    averaging = findings.subject().averaging();
    solution =
        new Quantity(
            "solution residual", at -> Math.max(averaging ? EXACT : 0, at.solutionResidual()));
    series = findings.series();
    List<String> groups = series.stream().map(ComparisonPage::group).distinct().toList();
    for (Series one : series) {
      String label = one.setting() + (one.choice() == MethodResult.Choice.TUNED ? " (tuned)" : "");
      pens.add(
          new Pen(
              pens.size(),
              label,
              groups.indexOf(group(one)),
              one.choice() == MethodResult.Choice.DEFAULT));
    }
  }

  /** Returns what shares a colour: the method, and for {@code paper} its schedule too. */
  private static String group(Series one) {
    if (one.choice() == MethodResult.Choice.GIVEN) {
      return one.setting();
    }
    return one.method().equals("paper")
        ? one.runs().get(0).setting().replaceFirst(",gamma=.*", "")
        : one.method();
  }

  /** Returns the solution residual against rounds, as an SVG file. */
  public String figure() {
    return chart(ROUNDS, solution).standalone();
  }

  /** Returns the same against bits. */
  public String figureOfBits() {
    return chart(BITS, solution).standalone();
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
    return page.repetition(command, ComparisonJson.settings(findings)).finish();
  }

  private void addCosts(Html page) {
    page.heading("Cost to reach 1e-4 and 1e-8")
        .paragraph(
            "Each cell is the cost after which the solution residual stays below 1e-4 / 1e-8; a dash means that it never does."
                + (averaging
                    ? ""
                    : " The methods auto, newton, admm and paper are the solver's profiles; paper is DC-DistADMM as published. Default settings are those of the paper's Table I, for the methods that it lists."));
    ComparisonTables.addCosts(page, findings);
    if (!findings.refusals().isEmpty()) {
      List<List<String>> rows = new ArrayList<>(List.of(List.of("Method", "Reason")));
      findings.methodsByReason().forEach((reason, method) -> rows.add(List.of(method, reason)));
      page.heading("Not run").table("ll", rows);
    }
  }

  private void addFigures(Html page) {
    page.markup("<section>")
        .heading("Figures")
        .paragraph(
            (pens.stream().anyMatch(Pen::dashed)
                    ? "Dashed lines with hollow markers are at default settings. "
                    : "")
                + (findings.trials().size() > 1
                    ? "A line is the median over the seeds, and its band spans them all. "
                    : "")
                + "Clear a box to hide a line, or point at it to pick the line out.")
        .markup(Pen.legend(pens));
    if (averaging) {
      page.paragraph(
              "The residual is Σ‖xᵢ − mean‖² over its value at the start, where xᵢ is agent i's result. One below 1e-16 is drawn there.")
          .figures(List.of(chart(ROUNDS, solution), chart(BITS, solution)));
    } else {
      addResiduals(page);
    }
    page.markup("</section>");
  }

  private void addResiduals(Html page) {
    addResidual(
        page,
        solution,
        "Σ‖xᵢ − x*‖² over its value at the start, where xᵢ is agent i's local point.");
    addResidual(
        page,
        new Quantity("consensus residual", Iteration::consensusResidual),
        "The root of Σ‖xᵢ − x̄‖², where x̄ is the mean of the xᵢ.");
    if (series.stream()
        .flatMap(one -> one.runs().stream())
        .flatMap(run -> run.history().stream())
        .anyMatch(at -> !Double.isNaN(at.equalityResidual()))) {
      addResidual(
          page,
          new Quantity("equality residual", Iteration::equalityResidual),
          "The length of all agents' violations of their linear constraints, inequalities included.");
    }
    page.heading("Rounds per iteration").figures(List.of(roundsPerIteration()));
  }

  private void addResidual(Html page, Quantity residual, String meaning) {
    page.heading(Character.toUpperCase(residual.name.charAt(0)) + residual.name.substring(1))
        .paragraph(meaning)
        .figures(COSTS.stream().map(cost -> chart(cost, residual)).toList());
  }

  private void addSearch(Html page) {
    Map<String, List<Comparison.Candidate>> searches = findings.trials().get(0).stepSearches();
    if (searches.isEmpty()) {
      return;
    }
    page.heading("Step search")
        .paragraph(
            "Steps and penalties come from the grid {1, 2, 3, 5, 7}·10ᵏ. The best reaches 1e-8 in the fewest rounds; failing that 1e-4; failing that it ends lowest. The search walks along the grid for as long as it gains, first with short budgets."
                + (findings.trials().size() > 1
                    ? " These are the first seed's; search.csv has all."
                    : ""));
    searches.forEach(
        (method, candidates) ->
            page.markup("<details>")
                .element("summary", method + ": " + Text.count(candidates.size(), "candidate"))
                .table("lrlrr", ComparisonTables.candidates(candidates))
                .markup("</details>"));
  }

  private Chart chart(Quantity across, Quantity up) {
    Chart chart = new Chart(across.name, up.name);
    pens.forEach(pen -> chart.addMedian(pen, histories(pen), across.of, up.of));
    return chart;
  }

  private Chart roundsPerIteration() {
    Chart chart = new Chart("iteration", "rounds in that iteration");
    for (Pen pen : pens) {
      chart.addMedian(
          pen,
          histories(pen).stream().map(ComparisonPage::steps).toList(),
          Step::number,
          Step::rounds);
    }
    return chart;
  }

  private record Step(int number, long rounds) {}

  private static List<Step> steps(List<Iteration> all) {
    return IntStream.range(0, all.size())
        .mapToObj(
            k ->
                new Step(
                    all.get(k).number(),
                    all.get(k).rounds() - (k == 0 ? 0 : all.get(k - 1).rounds())))
        .toList();
  }

  private List<List<Iteration>> histories(Pen pen) {
    return series.get(pen.series()).runs().stream().map(MethodResult::history).toList();
  }
}
