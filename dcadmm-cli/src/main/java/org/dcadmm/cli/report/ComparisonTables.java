package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dcadmm.baselines.compare.Comparison.Candidate;
import org.dcadmm.baselines.compare.MethodResult;
import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.cli.output.Table;
import org.dcadmm.io.internal.output.Text;

/** A comparison in tables for people. */
public final class ComparisonTables {

  private static final String NEVER = "-";

  private record Column(String heading, char side, Function<Series, String> cell) {}

  private static final Column METHOD = new Column("Method", 'l', Series::setting);
  private static final Column CHOICE = new Column("Settings", 'l', one -> Text.word(one.choice()));
  private static final Column ROUNDS = cost("Rounds", Iteration::rounds, ComparisonTables::rounds);
  private static final Column ITERATIONS =
      cost("Iterations", Iteration::number, ComparisonTables::rounds);
  private static final Column NUMBERS =
      cost("Numbers sent", Iteration::numbersSent, ComparisonTables::scientific);
  private static final Column BITS =
      cost("Bits sent", Iteration::bitsSent, ComparisonTables::scientific);
  private static final Column SECONDS =
      cost("CPU seconds", Iteration::cpuSeconds, time -> Text.number(time, 2));
  private static final Column RESIDUAL =
      new Column("Last residual", 'r', one -> scientific(one.median(MethodResult::lastResidual)));
  private static final Column OBJECTIVE =
      new Column(
          "Objective error", 'r', one -> scientific(one.median(MethodResult::objectiveError)));
  private static final Column ENDING = new Column("Ending", 'l', Series::endings);

  private ComparisonTables() {}

  /** Returns the summary for a terminal. */
  public static String summary(Findings findings) {
    List<Column> columns =
        findings.subject().averaging()
            ? List.of(METHOD, ROUNDS, NUMBERS, BITS, RESIDUAL, ENDING)
            : List.of(METHOD, CHOICE, ROUNDS, NUMBERS, BITS, SECONDS, RESIDUAL, ENDING);
    Table table = new Table(alignment(columns));
    rows(findings, columns).forEach(row -> table.row(row.toArray(String[]::new)));
    StringBuilder text = new StringBuilder(Text.wrapped(findings.subject().title(), 0));
    findings.notes().forEach(note -> text.append(Text.wrapped(note, 0)));
    text.append("\nCost after which the solution residual stays below 1e-4 / 1e-8:\n")
        .append(table);
    if (!findings.refusals().isEmpty()) {
      text.append("\nNot run:\n");
      findings
          .methodsByReason()
          .forEach((why, name) -> text.append(Text.wrapped(name + ": " + why, 2)));
    }
    return text.toString();
  }

  static void addCosts(Html page, Findings findings) {
    List<Column> columns =
        findings.subject().averaging()
            ? List.of(METHOD, ROUNDS, NUMBERS, BITS, SECONDS, RESIDUAL, ENDING)
            : List.of(
                METHOD,
                CHOICE,
                ROUNDS,
                ITERATIONS,
                NUMBERS,
                BITS,
                SECONDS,
                RESIDUAL,
                OBJECTIVE,
                ENDING);
    page.table(alignment(columns), rows(findings, columns));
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

  private static String alignment(List<Column> columns) {
    return columns.stream()
        .map(column -> String.valueOf(column.side))
        .collect(Collectors.joining());
  }

  private static List<List<String>> rows(Findings findings, List<Column> columns) {
    return Stream.concat(
            Stream.of(columns.stream().map(Column::heading).toList()),
            findings.series().stream()
                .map(one -> columns.stream().map(column -> column.cell.apply(one)).toList()))
        .toList();
  }

  private static Column cost(
      String heading, ToDoubleFunction<Iteration> cost, DoubleFunction<String> text) {
    return new Column(
        heading,
        'r',
        one ->
            DoubleStream.of(MethodResult.COARSE, MethodResult.FINE)
                .map(level -> one.cost(level, cost))
                .mapToObj(median -> Double.isFinite(median) ? text.apply(median) : NEVER)
                .collect(Collectors.joining(" / ")));
  }

  private static String rounds(double rounds) {
    return Double.isFinite(rounds) ? Long.toString(Math.round(rounds)) : NEVER;
  }

  private static String scientific(double value) {
    return Double.isFinite(value) && value != 0
        ? String.format(Locale.ROOT, "%.1e", value).replaceFirst("e\\+?(-?)0?(?=\\d)", "e$1")
        : Text.number(value, 1);
  }
}
