package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.baselines.compare.Curve;
import org.dcadmm.baselines.compare.Entry;
import org.dcadmm.baselines.compare.Reading;
import org.dcadmm.baselines.compare.Trial;
import org.dcadmm.cli.output.Table;
import org.dcadmm.io.internal.output.Text;

/** A comparison in tables for people. */
public final class ComparisonTables {
  static final String COST_ALIGNMENT = "llrrrrrrl";

  private static final String NEVER = "-";

  private ComparisonTables() {}

  /** Returns the summary for a terminal. */
  public static String summary(Findings findings) {
    Comparison comparison = findings.comparison();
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

  static List<List<String>> costs(Comparison comparison) {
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
    for (Entry entry : comparison.entries()) {
      Curve curve = entry.curve();
      rows.add(
          List.of(
              curve.setting(),
              Text.word(entry.choice()),
              pair(curve, at -> Long.toString(at.rounds())),
              pair(curve, at -> Integer.toString(at.iteration())),
              pair(curve, at -> scientific((double) at.numbersSent())),
              pair(curve, at -> Text.number(at.seconds(), 2)),
              scientific(curve.lastResidual()),
              scientific(comparison.objectiveError(entry)),
              Text.word(curve.ending())));
    }
    return rows;
  }

  static List<List<String>> trials(List<Trial> trials) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Method", "Budget", "Ending", "Rounds", "Last residual"));
    for (Trial trial : trials) {
      rows.add(
          List.of(
              trial.setting(),
              Long.toString(trial.budget()),
              Text.word(trial.ending()),
              rounds(trial.toCoarse()) + " / " + rounds(trial.toFine()),
              scientific(trial.lastResidual())));
    }
    return rows;
  }

  private static String pair(Curve curve, Function<Reading, String> cost) {
    return curve.reaching(Curve.COARSE).map(cost).orElse(NEVER)
        + " / "
        + curve.reaching(Curve.FINE).map(cost).orElse(NEVER);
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
