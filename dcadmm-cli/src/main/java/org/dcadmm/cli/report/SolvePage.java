package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dcadmm.cli.output.Assurance;
import org.dcadmm.cli.output.Summary;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.io.internal.output.Text;
import org.jspecify.annotations.Nullable;

/** Listens to one solve, and then gives its page. */
public final class SolvePage implements Consumer<Progress> {
  /** Later iterations are kept a factor apart that the plot barely shows. */
  private static final double SPACING = 1.005;

  private record Step(int iteration, double rounds, double primal, double dual) {}

  private final List<Step> steps = new ArrayList<>();
  private @Nullable Step latest;

  @Override
  public void accept(Progress progress) {
    if (latest != null
        && (steps.isEmpty()
            || latest.iteration >= SPACING * steps.get(steps.size() - 1).iteration)) {
      steps.add(latest);
    }
    latest =
        new Step(
            progress.iteration(),
            (double) progress.rounds(),
            progress.primalResidual(),
            progress.dualResidual());
  }

  /** Returns the page, given the command that repeats the solve. */
  public String html(LoadedProblem loaded, Result result, String command) {
    Html page = new Html(loaded.file().getFileName() + ": " + Text.word(result.status()));
    addVerdict(page, loaded, result);
    new AnswerTables(page, loaded, result).add();
    if (loaded.origin().settings().containsKey("host")) {
      addTraffic(page, result);
    } else {
      NetworkDrawing.addTo(page, loaded.topology(), loaded.problem(), result.numbersByLink());
    }
    page.heading("Convergence").markup("<div class=\"columns\">");
    addPlot(page);
    page.table("lr", figures(result)).markup("</div>");
    page.heading("Problem");
    Summary.description(loaded).forEach(page::paragraph);
    return page.repetition(command, ResultJson.settings(loaded, result.settings())).finish();
  }

  private static void addVerdict(Html page, LoadedProblem loaded, Result result) {
    boolean solved = result.status() == Status.SOLVED;
    page.markup(solved ? "<div class=\"verdict solved\">" : "<div class=\"verdict\">");
    if (solved) {
      page.paragraph(
          (loaded.origin().maximises() ? "The greatest" : "The least")
              + " objective is "
              + Text.number(loaded.inOwnSense(result.objective()), 10)
              + ".");
    }
    page.paragraph(result.message());
    loaded
        .origin()
        .fit()
        .ifPresent(
            fit -> fit.warnings(result).forEach(warning -> page.paragraph("Warning: " + warning)));
    Assurance.of(result).forEach(page::paragraph);
    page.paragraph("Method: " + Text.word(result.method()) + ". " + result.methodReason())
        .markup("</div>");
  }

  /** A host does not hold the whole network, so it has a table in place of the drawing. */
  private static void addTraffic(Html page, Result result) {
    List<List<String>> rows = new ArrayList<>();
    result
        .numbersByLink()
        .forEach(
            (from, sent) ->
                sent.forEach((to, numbers) -> rows.add(List.of(from, to, numbers.toString()))));
    if (!rows.isEmpty()) {
      page.heading("Network").longTable("llr", List.of("From", "To", "Numbers sent"), rows);
    }
  }

  private static List<List<String>> figures(Result result) {
    return List.of(
        List.of("Figure", "Value"),
        List.of("Rounds", Long.toString(result.rounds())),
        List.of("Numbers sent", Long.toString(result.numbersSent())),
        List.of("Bits sent", Long.toString(result.bitsSent())),
        List.of("Iterations", Integer.toString(result.iterations())),
        List.of("Seconds", Text.number(result.seconds(), 3)),
        List.of("Shared variables", result.sharedVariables() + " of " + result.x().length),
        List.of("Tolerance", Text.number(result.settings().tolerance(), 2)),
        List.of("Primal residual, relative", Text.number(result.primalResidual(), 2)),
        List.of("Dual residual, relative", Text.number(result.dualResidual(), 2)),
        List.of("Duality gap, relative", Text.number(result.dualityGap(), 2)),
        List.of("Disagreement, relative", Text.number(result.disagreement(), 2)));
  }

  private void addPlot(Html page) {
    if (latest == null || steps.isEmpty()) {
      page.paragraph(
          "The run took "
              + (latest == null ? "no iteration" : "a single iteration")
              + ", so there is no curve to plot.");
      return;
    }
    List<Step> all = Stream.concat(steps.stream(), Stream.of(latest)).toList();
    Pen primal = new Pen(0, "primal residual", 4, false);
    Pen dual = new Pen(1, "dual residual", 3, false);
    Chart chart =
        new Chart("rounds", "residual")
            .linearAcross()
            .add(primal, all, Step::rounds, Step::primal)
            .add(dual, all, Step::rounds, Step::dual);
    page.markup("<div class=\"convergence\" style=\"flex:1 1 480px\">")
        .markup(Pen.legend(chart.pens()))
        .figures(List.of(chart))
        .paragraph(
            "The primal residual measures how far the agents are from agreement and from their constraints, and the dual residual how far from optimality. These are the method's own measures, and zeros are not drawn; the table has those of the final check.")
        .markup("</div>");
  }
}
