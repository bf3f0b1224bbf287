package org.dcadmm.cli.report;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dcadmm.baselines.compare.Comparison.Candidate;
import org.dcadmm.baselines.compare.MethodResult;
import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.cli.output.Csv;
import org.dcadmm.io.internal.output.Text;

/** A comparison as tidy CSV: one observation a row. What was not reached is an empty cell. */
public final class ComparisonCsv {
  private static final String RUN = "method,setting,choice";
  private static final String COST = "iteration,rounds,numbersSent,cpuSeconds";

  private ComparisonCsv() {}

  /** Writes a row for each iteration of each run. */
  public static void curves(Findings findings, Writer out) throws IOException {
    row(
        out,
        RUN,
        COST,
        "solutionResidual,estimateResidual,consensusResidual,equalityResidual,bitsSent,seed");
    for (int k = 0; k < findings.trials().size(); k++) {
      for (MethodResult run : findings.trials().get(k).runs()) {
        String named = names(run);
        for (Iteration at : run.history()) {
          row(
              out,
              named,
              cost(at),
              numbers(
                  at.solutionResidual(),
                  at.estimateResidual(),
                  at.consensusResidual(),
                  at.equalityResidual()),
              at.bitsSent() + "," + findings.seed(k));
        }
      }
    }
  }

  /** Writes a row for each run and each of the two levels. */
  public static void costs(Findings findings, Writer out) throws IOException {
    row(out, RUN, "ending,level", COST, "bitsSent,seed");
    for (int k = 0; k < findings.trials().size(); k++) {
      for (MethodResult run : findings.trials().get(k).runs()) {
        for (double level : new double[] {MethodResult.COARSE, MethodResult.FINE}) {
          String cost =
              run.reaching(level).map(at -> cost(at) + "," + at.bitsSent()).orElse(",,,,");
          row(
              out,
              names(run),
              Text.word(run.termination()),
              Csv.number(level),
              cost + "," + findings.seed(k));
        }
      }
    }
  }

  /** Writes a row for each candidate of the step search. */
  public static void search(Findings findings, Writer out) throws IOException {
    row(out, "method,setting,budget,ending,roundsTo1e-4,roundsTo1e-8,lastResidual,seed");
    for (int k = 0; k < findings.trials().size(); k++) {
      for (Map.Entry<String, List<Candidate>> search :
          findings.trials().get(k).stepSearches().entrySet()) {
        for (Candidate candidate : search.getValue()) {
          row(
              out,
              Csv.text(search.getKey()),
              Csv.text(candidate.setting()),
              Long.toString(candidate.budget()),
              Text.word(candidate.termination()),
              numbers(
                  candidate.roundsToCoarse(), candidate.roundsToFine(), candidate.lastResidual()),
              Long.toString(findings.seed(k)));
        }
      }
    }
  }

  private static String names(MethodResult run) {
    return String.join(
        ",", Csv.text(run.method()), Csv.text(run.setting()), Text.word(run.choice()));
  }

  private static String cost(Iteration at) {
    return at.number()
        + ","
        + at.rounds()
        + ","
        + at.numbersSent()
        + ","
        + Csv.number(at.cpuSeconds());
  }

  private static String numbers(double... values) {
    return Arrays.stream(values).mapToObj(Csv::number).collect(Collectors.joining(","));
  }

  private static void row(Writer out, String... cells) throws IOException {
    out.write(String.join(",", cells) + "\n");
  }
}
