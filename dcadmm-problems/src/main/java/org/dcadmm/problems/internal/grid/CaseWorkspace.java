package org.dcadmm.problems.internal.grid;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.grid.CaseExpression.Value;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/** The tables and variables that a case's statements have defined so far. */
final class CaseWorkspace {
  static final String SAVE_PLAINLY =
      "Write the case out as plain tables with savecase('plain.m', loadcase(name)).";

  private static final int MOST_COMPUTED = 10_000_000;

  private final Lines lines;
  private final Map<String, List<CaseRow>> tables = new HashMap<>();
  private final Map<String, Value> variables = new HashMap<>();
  private double computed;

  CaseWorkspace(Lines lines) {
    this.lines = lines;
    define("pi", Math.PI);
    define("Inf", Double.POSITIVE_INFINITY);
    define("inf", Double.POSITIVE_INFINITY);
    define("true", 1);
    define("false", 0);
  }

  /** Finds a table by a name such as {@code mpc.bus} or {@code bus}. */
  Optional<List<CaseRow>> table(String name) {
    return Optional.ofNullable(tables.get(Words.lower(name.substring(name.indexOf('.') + 1))));
  }

  Optional<Value> variable(String name) {
    return Optional.ofNullable(variables.get(name));
  }

  void define(String name, List<CaseRow> table) {
    tables.put(Words.lower(name), table);
  }

  void define(String name, Value value) {
    variables.put(name, value);
  }

  void define(String name, double value) {
    define(name, new Value(1, value));
  }

  void undefine(String name) {
    variables.remove(name);
  }

  /** Counts numbers that are about to be computed, which bounds both time and memory. */
  int allow(double count) {
    computed += count;
    if (!(computed <= MOST_COMPUTED)) {
      throw error(
          "the statements compute more than the limit of "
              + MOST_COMPUTED
              + " numbers. "
              + SAVE_PLAINLY);
    }
    return (int) count;
  }

  InvalidInputException error(String message) {
    return lines.error(message);
  }

  InvalidInputException unsupported(String code) {
    return error(
        Lines.quoted(Words.trim(code))
            + " is MATLAB code beyond simple arithmetic, and is not run. "
            + SAVE_PLAINLY);
  }
}
