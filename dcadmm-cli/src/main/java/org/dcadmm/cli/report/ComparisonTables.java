package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.baselines.compare.Comparison.Candidate;
import org.dcadmm.baselines.compare.MethodResult;
import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.cli.output.Table;
import org.dcadmm.io.internal.output.Text;

/** A comparison in tables for people. */
public final class ComparisonTables {
  static final String COST_ALIGNMENT = "llrrrrrrl";

  private static final String NEVER = "-";

  private ComparisonTables() {}

  /** Returns the summary for a terminal. */
  public static String summary(Findings findings) {
    Comparison.Result comparison = findings.comparison();
    Table table = new Table("llrrrrl");
    for (List<String> row : costs(comparison)) {
      table.row(row.get(0), row.get(1), row.get(2), row.get(4), row.get(5), row.get(6), row.get(8));
    }
    StringBuilder text = new StringBuilder(Text.wrapped(findings.subject().title(), 0));
    findings.notes().forEach(note -> text.append(Text.wrapped(note, 0)));
    text.append("\nCost after which the solution residual stays below 1e-4 / 1e-8:\n")
        .append(table);
    if (!comparison.refusals().isEmpty()) {
      text.append("\nNot run:\n");
      comparison.refusals().forEach((name, why) -> text.append(Text.wrapped(name + ": " + why, 2)));
    }
    return text.toString();
  }

  static List<List<String>> costs(Comparison.Result comparison) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "Method",
            "Settings",
            "Rounds",
            "Iterations",
            "Numbers sent",
            "CPU seconds",
            "Last residual",
            "Objective error",
            "Ending"));
    for (MethodResult run : comparison.runs()) {
      rows.add(
          List.of(
              run.setting(),
              Text.word(run.choice()),
              pair(run, at -> Long.toString(at.rounds())),
              pair(run, at -> Integer.toString(at.number())),
              pair(run, at -> scientific((double) at.numbersSent())),
              pair(run, at -> Text.number(at.cpuSeconds(), 2)),
              scientific(run.lastResidual()),
              scientific(run.objectiveError()),
              Text.word(run.termination())));
    }
    return rows;
  }

  static List<List<String>> candidates(List<Candidate> candidates) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Method", "Budget", "Ending", "Rounds", "Last residual"));
    for (Candidate candidate : candidates) {
      rows.add(
          List.of(
              candidate.setting(),
              Long.toString(candidate.budget()),
              Text.word(candidate.termination()),
              rounds(candidate.roundsToCoarse()) + " / " + rounds(candidate.roundsToFine()),
              scientific(candidate.lastResidual())));
    }
    return rows;
  }

  private static String pair(MethodResult run, Function<Iteration, String> cost) {
    return run.reaching(MethodResult.COARSE).map(cost).orElse(NEVER)
        + " / "
        + run.reaching(MethodResult.FINE).map(cost).orElse(NEVER);
  }

  private static String rounds(double rounds) {
    return Double.isFinite(rounds) ? Long.toString((long) rounds) : NEVER;
  }

  private static String scientific(double value) {
    return Double.isFinite(value) && value != 0
        ? String.format(Locale.ROOT, "%.1e", value).replaceFirst("e\\+?(-?)0?(?=\\d)", "e$1")
        : Text.number(value, 1);
  }
}
