package org.dcadmm.cli.report;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.baselines.compare.Curve;
import org.dcadmm.baselines.compare.Entry;
import org.dcadmm.baselines.compare.Reading;
import org.dcadmm.baselines.compare.Trial;
import org.dcadmm.cli.output.Csv;
import org.dcadmm.io.internal.output.Text;

/** A comparison as tidy CSV: one observation a row. What was not reached is an empty cell. */
public final class ComparisonCsv {
  private static final String RUN = "method,setting,choice";
  private static final String COST = "iteration,rounds,numbersSent,cpuSeconds";

  private ComparisonCsv() {}

  /** Writes a row for each iteration of each run. */
  public static void curves(Comparison comparison, Writer out) throws IOException {
    row(out, RUN, COST, "solutionResidual,estimateResidual,consensusResidual,equalityResidual");
    for (Entry entry : comparison.entries()) {
      String run = run(entry);
      for (Reading at : entry.curve().readings()) {
        row(
            out,
            run,
            cost(at),
            numbers(at.solution(), at.estimate(), at.consensus(), at.equality()));
      }
    }
  }

  /** Writes a row for each run and each of the two levels. */
  public static void costs(Comparison comparison, Writer out) throws IOException {
    row(out, RUN, "ending,level", COST);
    for (Entry entry : comparison.entries()) {
      for (double level : new double[] {Curve.COARSE, Curve.FINE}) {
        String cost = entry.curve().reaching(level).map(ComparisonCsv::cost).orElse(",,,");
        row(out, run(entry), Text.word(entry.curve().ending()), Csv.number(level), cost);
      }
    }
  }

  /** Writes a row for each trial of the step search. */
  public static void search(Comparison comparison, Writer out) throws IOException {
    row(out, "method,setting,budget,ending,roundsTo1e-4,roundsTo1e-8,lastResidual");
    for (Map.Entry<String, List<Trial>> search : comparison.trials().entrySet()) {
      for (Trial trial : search.getValue()) {
        row(
            out,
            Csv.text(search.getKey()),
            Csv.text(trial.setting()),
            Long.toString(trial.budget()),
            Text.word(trial.ending()),
            numbers(trial.toCoarse(), trial.toFine(), trial.lastResidual()));
      }
    }
  }

  private static String run(Entry entry) {
    return String.join(
        ",",
        Csv.text(entry.method()),
        Csv.text(entry.curve().setting()),
        Text.word(entry.choice()));
  }

  private static String cost(Reading at) {
    return at.iteration()
        + ","
        + at.rounds()
        + ","
        + at.numbersSent()
        + ","
        + Csv.number(at.seconds());
  }

  private static String numbers(double... values) {
    return Arrays.stream(values).mapToObj(Csv::number).collect(Collectors.joining(","));
  }

  private static void row(Writer out, String... cells) throws IOException {
    out.write(String.join(",", cells) + "\n");
  }
}
