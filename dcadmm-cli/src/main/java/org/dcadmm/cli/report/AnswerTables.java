package org.dcadmm.cli.report;

import static org.dcadmm.cli.output.GridReport.fixed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.cli.output.FitReport;
import org.dcadmm.cli.output.NamedVectors;
import org.dcadmm.cli.output.Summary;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.io.Estimates;
import org.dcadmm.problems.io.Loss;
import org.dcadmm.problems.io.OperatingPoint;
import org.dcadmm.problems.io.OperatingPoint.Branch;
import org.dcadmm.problems.io.OperatingPoint.Bus;
import org.dcadmm.problems.io.OperatingPoint.Generator;

/** The part of a page that gives the answer, or the certificate, in the names of the problem. */
final class AnswerTables {
  /** The share of its rating from which a line counts as congested. */
  private static final double FULL_LOAD = 0.9999;

  private final Html page;
  private final LoadedProblem loaded;
  private final Result result;

  AnswerTables(Html page, LoadedProblem loaded, Result result) {
    this.page = page;
    this.loaded = loaded;
    this.result = result;
  }

  void add() {
    Optional<Estimates> estimates = loaded.origin().fit().flatMap(fit -> fit.estimates(result));
    if (result.certificate().isPresent()) {
      addCertificate(result.certificate().get());
    } else if (result.status() != Status.SOLVED) {
      addAnswer("Last iterate, which is not a solution");
    } else if (estimates.isPresent()) {
      Loss loss = loaded.origin().fit().orElseThrow().model().fit().loss();
      List<List<String>> rows = FitReport.rows(estimates.get(), loss);
      section(
          FitReport.title(estimates.get()),
          String.join(". ", FitReport.footer(estimates.get())) + ".",
          FitReport.alignment(loss),
          rows.get(0),
          rows.subList(1, rows.size()));
      boolean intercept = loaded.origin().fit().orElseThrow().model().fit().intercept();
      List<Estimates.Coefficient> all = estimates.get().coefficients();
      FitReport.ratio(loss)
          .ifPresent(
              ratio ->
                  ForestPlot.addTo(page, ratio, all.subList(0, all.size() - (intercept ? 1 : 0))));
    } else if (loaded.origin().grid().isPresent()) {
      addGrid(
          loaded
              .origin()
              .grid()
              .get()
              .operatingPoint(loaded.problem(), result.x(), result.multipliers()));
    } else {
      Map<String, Map<String, Double>> rows = ResultJson.ownMultipliers(loaded, result);
      page.markup("<div class=\"columns\">");
      addAnswer("Answer");
      addPrices(
          "Prices of the couplings", "Coupling", ResultJson.couplingMultipliers(loaded, result));
      addPrices("Prices of the constraints", "Agent", rows);
      page.markup("</div>");
    }
  }

  private void addGrid(OperatingPoint point) {
    page.markup("<div class=\"columns\">");
    section(
        "Dispatch",
        fixed(point.generators().stream().mapToDouble(Generator::output).sum())
            + " MW from "
            + Text.count(point.generators().size(), "generator")
            + ", the largest first.",
        "rrr",
        List.of("Generator", "Bus", "MW"),
        point.generators().stream()
            .sorted(Comparator.comparingDouble(one -> -one.output()))
            .map(one -> List.of("" + one.number(), "" + one.bus(), fixed(one.output())))
            .toList());
    DoubleSummaryStatistics prices =
        point.buses().stream().mapToDouble(Bus::price).filter(Double::isFinite).summaryStatistics();
    section(
        "Prices",
        "One more MW at a bus costs "
            + (fixed(prices.getMin()).equals(fixed(prices.getMax()))
                ? ""
                : "from " + fixed(prices.getMin()) + " to ")
            + fixed(prices.getMax())
            + " $/MWh.",
        "rlr",
        List.of("Bus", "Agent", "$/MWh"),
        point.buses().stream()
            .sorted(Comparator.comparingLong(one -> -Math.round(100 * one.price())))
            .map(one -> List.of("" + one.number(), one.area(), fixed(one.price())))
            .toList());
    List<Branch> congested =
        point.branches().stream()
            .filter(one -> Math.abs(one.flow()) >= FULL_LOAD * one.rating())
            .toList();
    section(
        "Congested lines",
        congested.isEmpty()
            ? "No line is at its rating."
            : "At their rating: "
                + congested.size()
                + " of "
                + Text.count(point.branches().size(), "line")
                + ".",
        "rrrrr",
        List.of("Branch", "From", "To", "MW", "Rating"),
        congested.stream()
            .map(
                one ->
                    List.of(
                        "" + one.number(),
                        "" + one.from(),
                        "" + one.to(),
                        fixed(one.flow()),
                        fixed(one.rating())))
            .toList());
    if (!point.dcLines().isEmpty()) {
      section(
          "DC lines",
          "",
          "rrrrr",
          List.of("Line", "From", "To", "MW", "Delivered"),
          point.dcLines().stream()
              .map(
                  one ->
                      List.of(
                          "" + one.number(),
                          "" + one.from(),
                          "" + one.to(),
                          fixed(one.flow()),
                          fixed(one.delivered())))
              .toList());
    }
    page.markup("</div>");
  }

  private void addCertificate(Certificate certificate) {
    certificate
        .direction()
        .ifPresent(
            ray -> addVector("A direction in which the objective improves without limit", ray));
    if (!certificate.conflicts().isEmpty()) {
      section(
          "Constraints that cannot all hold",
          "",
          "llr",
          List.of("Agent", "Constraint", "Multiplier"),
          loaded.conflicts(result).stream()
              .map(one -> List.of(one.agent(), one.constraint(), Text.number(one.multiplier(), 6)))
              .toList());
    }
  }

  private void addPrices(String title, String owner, Map<String, Map<String, Double>> multipliers) {
    List<List<String>> rows = new ArrayList<>();
    double[] prices =
        Summary.withoutRounding(
            multipliers.values().stream()
                .flatMap(own -> own.values().stream())
                .mapToDouble(value -> 0 - value)
                .toArray());
    multipliers.forEach(
        (name, own) ->
            own.keySet()
                .forEach(row -> rows.add(List.of(name, row, Text.number(prices[rows.size()], 6)))));
    if (!rows.isEmpty()) {
      section(
          title,
          "The change in the objective for each unit added to a right-hand side.",
          "llr",
          List.of(owner, "Row", "Price"),
          rows);
    }
  }

  private void addAnswer(String title) {
    Optional<NamedVectors> vectors =
        loaded.origin().byName().map(model -> NamedVectors.of(model, result, 7));
    if (vectors.isEmpty()) {
      addVector(title, result.x());
      return;
    }
    String alignment = vectors.get().alignment();
    List<String> header =
        IntStream.range(0, alignment.length())
            .mapToObj(c -> c == 0 ? "Vector" : c == 1 ? "Entries" : "")
            .toList();
    section(title, "", alignment, header, vectors.get().rows());
  }

  /** Zeros come last in a long list, so that those of a sparse answer do not hide the rest. */
  private void addVector(String title, double[] all) {
    int[] declared = loaded.declared();
    List<String> names = IntStream.of(declared).mapToObj(result.names()::get).toList();
    double[] values = IntStream.of(declared).mapToDouble(j -> all[j]).toArray();
    long zeros = IntStream.range(0, values.length).filter(j -> values[j] == 0).count();
    boolean sparse = zeros > 0 && values.length > Html.OPEN_ROWS;
    section(
        title,
        sparse
            ? "The "
                + zeros
                + " of "
                + Text.count(values.length, "variable")
                + " that are 0 come last."
            : "",
        "lr",
        List.of("Variable", "Value"),
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparing(j -> sparse && values[j] == 0))
            .map(j -> List.of(names.get(j), Text.number(values[j], 7)))
            .toList());
  }

  private void section(
      String title, String remark, String alignment, List<String> header, List<List<String>> rows) {
    page.markup("<section>").heading(title);
    if (!remark.isEmpty()) {
      page.paragraph(remark);
    }
    page.longTable(alignment, header, rows).markup("</section>");
  }
}
