package org.dcadmm.problems.internal.grid;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.dcadmm.problems.internal.text.Words;

/**
 * Evaluates the arithmetic that MATPOWER cases use, with MATLAB's precedence, by recursive descent.
 *
 * <pre>
 * range   = sum [":" sum]
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/" | ".*" | "./") signed}
 * signed  = {"+" | "-"} primary {("^" | ".^") {"+" | "-"} primary}
 * primary = number | name | function "(" range ")" | "(" range ")" | "[" cells "]" | block
 * block   = table "(" (":" | range) "," (":" | range) ")"
 * </pre>
 */
final class CaseExpression {
  private static final int DEEPEST = 50;
  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d++(?:\\.(?![*/^])\\d*+)?|\\.\\d++)(?:[eEdD][+-]?\\d++)?");
  private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+)?");

  /** StrictMath gives every host the same bits. */
  private static final Map<String, DoubleUnaryOperator> FUNCTIONS =
      Map.of(
          "sqrt",
          StrictMath::sqrt,
          "abs",
          Math::abs,
          "exp",
          StrictMath::exp,
          "log",
          StrictMath::log,
          "sin",
          StrictMath::sin,
          "cos",
          StrictMath::cos,
          "tan",
          StrictMath::tan,
          "asin",
          StrictMath::asin,
          "acos",
          StrictMath::acos,
          "atan",
          StrictMath::atan);

  /** A matrix, stored by rows. */
  static final class Value {
    final int columns;
    final double[] entries;

    Value(int columns, double... entries) {
      this.columns = columns;
      this.entries = entries;
    }

    boolean isScalar() {
      return entries.length == 1;
    }

    private double at(int k) {
      return entries[isScalar() ? 0 : k];
    }
  }

  private final CaseWorkspace workspace;
  private final String text;
  private int at;
  private int depth;

  private CaseExpression(CaseWorkspace workspace, String text, int depth) {
    this.workspace = workspace;
    this.text = text;
    this.depth = depth;
  }

  static Value evaluate(String text, CaseWorkspace workspace) {
    return new CaseExpression(workspace, text, 0).whole();
  }

  /** Carries out {@code block = range}. */
  static void assign(String statement, CaseWorkspace workspace) {
    new CaseExpression(workspace, statement, 0).assignment();
  }

  private Value whole() {
    Value value = range();
    skipBlanks();
    if (at < text.length()) {
      throw unsupported();
    }
    return value;
  }

  private void assignment() {
    List<CaseRow> table = workspace.table(token(NAME)).orElseThrow(this::unsupported);
    Block block = block(table);
    expect("=");
    Value value = whole();
    int width = block.columns.length;
    boolean vectors =
        (width == 1 || block.rows.length == 1)
            && (value.columns == 1 || value.columns == value.entries.length);
    if (!value.isScalar()
        && (value.entries.length != block.size() || (value.columns != width && !vectors))) {
      throw error("has sides of different sizes. Correct it.");
    }
    for (int k = 0; k < block.size(); k++) {
      table.get(block.rows[k / width]).values[block.columns[k % width]] = value.at(k);
    }
  }

  private Value range() {
    if (++depth > DEEPEST) {
      throw error("is nested deeper than the limit of " + DEEPEST + ". Write its value instead.");
    }
    Value value = sum();
    if (take(":")) {
      Value last = sum();
      if (!value.isScalar() || !last.isScalar()) {
        throw unsupported();
      }
      double first = value.at(0);
      int count = workspace.allow(Math.max(0, Math.floor(last.at(0) - first) + 1));
      value = new Value(count, IntStream.range(0, count).mapToDouble(k -> first + k).toArray());
    }
    depth--;
    return value;
  }

  private Value sum() {
    Value value = product();
    while (true) {
      if (take("+")) {
        value = combine(value, product(), Double::sum);
      } else if (take("-")) {
        value = combine(value, product(), (a, b) -> a - b);
      } else {
        return value;
      }
    }
  }

  private Value product() {
    Value value = signed();
    while (true) {
      if (take(".*")) {
        value = combine(value, signed(), (a, b) -> a * b);
      } else if (take("./")) {
        value = combine(value, signed(), (a, b) -> a / b);
      } else if (take("*")) {
        value = combine(value, value.isScalar() ? signed() : scalar(signed()), (a, b) -> a * b);
      } else if (take("/")) {
        value = combine(value, scalar(signed()), (a, b) -> a / b);
      } else {
        return value;
      }
    }
  }

  private Value signed() {
    boolean negative = signs();
    Value value = primary();
    for (boolean each = take(".^"); each || take("^"); each = take(".^")) {
      Value power = signs() ? map(primary(), a -> -a) : primary();
      value = combine(each ? value : scalar(value), each ? power : scalar(power), StrictMath::pow);
    }
    return negative ? map(value, a -> -a) : value;
  }

  private boolean signs() {
    boolean negative = false;
    for (boolean minus = take("-"); minus || take("+"); minus = take("-")) {
      negative ^= minus;
    }
    return negative;
  }

  private Value primary() {
    if (take("(")) {
      return argument();
    }
    if (take("[")) {
      return list();
    }
    String number = token(NUMBER);
    if (!number.isEmpty()) {
      return new Value(1, new NumberScanner().lenient(number));
    }
    String name = token(NAME);
    if (name.equals("baseMVA") || name.endsWith(".baseMVA")) {
      List<CaseRow> base = workspace.table(name).orElse(List.of());
      if (base.size() == 1) {
        return new Value(1, base.get(0).number(1, "the value"));
      }
    }
    return workspace
        .variable(name)
        .or(() -> workspace.table(name).map(this::entries))
        .orElseGet(() -> call(name));
  }

  private Value call(String name) {
    DoubleUnaryOperator function = FUNCTIONS.get(name);
    if (function == null || !take("(")) {
      throw name.isEmpty()
          ? unsupported()
          : error(
              "uses " + Lines.quoted(name) + ", which is not known. " + CaseWorkspace.SAVE_PLAINLY);
    }
    return map(argument(), function);
  }

  private Value argument() {
    Value value = range();
    expect(")");
    return value;
  }

  private Value list() {
    int end = text.indexOf(']', at);
    if (end < 0) {
      throw unsupported();
    }
    List<Value> parts =
        CaseCells.split(text.substring(at, end)).stream()
            .map(cell -> new CaseExpression(workspace, cell, depth).whole())
            .toList();
    if (parts.isEmpty() || parts.stream().anyMatch(part -> part.columns != part.entries.length)) {
      throw unsupported();
    }
    at = end + 1;
    int count = workspace.allow(parts.stream().mapToDouble(part -> part.columns).sum());
    return new Value(
        count, parts.stream().flatMapToDouble(part -> Arrays.stream(part.entries)).toArray());
  }

  /** Some rows and columns of a table, counted from 0. */
  private static final class Block {
    final int[] rows;
    final int[] columns;

    Block(int[] rows, int[] columns) {
      this.rows = rows;
      this.columns = columns;
    }

    int size() {
      return rows.length * columns.length;
    }
  }

  private Value entries(List<CaseRow> table) {
    Block block = block(table);
    int width = block.columns.length;
    double[] entries = new double[block.size()];
    Arrays.setAll(entries, k -> table.get(block.rows[k / width]).values[block.columns[k % width]]);
    return new Value(width, entries);
  }

  private Block block(List<CaseRow> table) {
    expect("(");
    int[] rows = indices(table.size());
    expect(",");
    int[] columns = indices(Arrays.stream(rows).map(r -> table.get(r).size()).min().orElse(0));
    expect(")");
    workspace.allow((double) rows.length * columns.length);
    return new Block(rows, columns);
  }

  private int[] indices(int count) {
    if (take(":")) {
      return IntStream.range(0, workspace.allow(count)).toArray();
    }
    double[] given = range().entries;
    if (!Arrays.stream(given).allMatch(k -> k >= 1 && k <= count && k == Math.rint(k))) {
      throw error("has an index that is not a whole number from 1 to " + count + ". Correct it.");
    }
    workspace.allow(given.length);
    return Arrays.stream(given).mapToInt(k -> (int) k - 1).toArray();
  }

  /** Products, quotients and powers of matrices are outside the grammar. */
  private Value scalar(Value value) {
    if (!value.isScalar()) {
      throw unsupported();
    }
    return value;
  }

  private Value map(Value value, DoubleUnaryOperator function) {
    return combine(value, value, (a, same) -> function.applyAsDouble(a));
  }

  private Value combine(Value a, Value b, DoubleBinaryOperator operator) {
    Value shape = a.isScalar() ? b : a;
    if (!b.isScalar() && (b.columns != shape.columns || b.entries.length != shape.entries.length)) {
      throw error("combines matrices of different sizes. Correct it.");
    }
    double[] entries = new double[workspace.allow(shape.entries.length)];
    Arrays.setAll(entries, k -> operator.applyAsDouble(a.at(k), b.at(k)));
    return new Value(shape.columns, entries);
  }

  private String token(Pattern pattern) {
    skipBlanks();
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      return "";
    }
    at = matcher.end();
    return matcher.group();
  }

  private boolean take(String symbol) {
    skipBlanks();
    boolean found = text.startsWith(symbol, at);
    at += found ? symbol.length() : 0;
    return found;
  }

  private void expect(String symbol) {
    if (!take(symbol)) {
      throw unsupported();
    }
  }

  private void skipBlanks() {
    while (at < text.length() && Words.isBlank(text.charAt(at))) {
      at++;
    }
  }

  private InvalidInputException unsupported() {
    return workspace.unsupported(text);
  }

  private InvalidInputException error(String fault) {
    return workspace.error(Lines.quoted(Words.trim(text)) + " " + fault);
  }
}
