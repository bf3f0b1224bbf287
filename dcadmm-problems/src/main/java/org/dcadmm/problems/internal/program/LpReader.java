package org.dcadmm.problems.internal.program;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.program.LpTokens.Kind;
import org.dcadmm.problems.internal.program.LpTokens.Token;
import org.dcadmm.problems.internal.text.Lines;

/** Reads CPLEX LP. The variables are in the order in which the file first names them. */
public final class LpReader {
  private record Term(MpsModel.Column column, double coefficient) {}

  private record Product(MpsModel.Column first, MpsModel.Column second, double coefficient) {}

  /** A row. One without a name gets one when all the file's own are known. */
  private record Constraint(
      String name, char kind, double side, double upperEnd, List<Term> terms) {}

  private static final double INFINITE = 1e20;
  private static final int BYTES_PER_TERM = 100;
  private static final int BYTES_PER_NAME = 250;

  /** No row of a file has this name. */
  private static final String OBJECTIVE = "";

  private final Lines lines;
  private final LpTokens tokens;
  private final MpsModel model;
  private final List<Constraint> constraints = new ArrayList<>();
  private final Set<String> rowNames = new HashSet<>();

  private LpReader(Lines lines) {
    this.lines = lines;
    tokens = new LpTokens(lines);
    model = new MpsModel(lines);
  }

  public static Program read(Path file) {
    try (var lines = new Lines(file)) {
      return new LpReader(lines).read();
    }
  }

  private Program read() {
    model.maximises = tokens.take("Maximize");
    if (!model.maximises && !tokens.take("Minimize")) {
      throw tokens.unexpected("Minimize or Maximize");
    }
    objective();
    while (!tokens.take("End")) {
      if (tokens.peek().kind() != Kind.KEYWORD) {
        throw tokens.unexpected(
            tokens.peek().kind() == Kind.END_OF_FILE ? "End" : "a sign or a section");
      }
      Token section = tokens.next();
      while (!endsSection()) {
        switch (section.text()) {
          case "Subject To", "Lazy Constraints" -> constraint();
          case "Bounds" -> bound();
          default -> throw unsupported(section);
        }
      }
    }
    addConstraints();
    return model.build();
  }

  private boolean endsSection() {
    return tokens.peek().kind() == Kind.KEYWORD || tokens.peek().kind() == Kind.END_OF_FILE;
  }

  /** Writers leave such sections empty in a continuous program, so only an entry is refused. */
  private InvalidInputException unsupported(Token section) {
    String entry = Lines.quoted(tokens.peek().text());
    String continuous =
        ", and only continuous variables are supported. Remove the section "
            + section.text()
            + " to solve the relaxation.";
    return lines.errorAt(
        tokens.peek().line(),
        switch (section.text()) {
          case "General" -> entry + " is an integer variable" + continuous;
          case "Binary" -> entry + " is a binary integer variable" + continuous;
          case "Semi-Continuous" -> entry + " is a semi-continuous variable" + continuous;
          case "SOS" -> entry + " is a special ordered set" + continuous;
          case "Minimize", "Maximize" -> "there is a second objective. Keep one.";
          default -> "the section " + section.text() + " is not supported. Remove it.";
        });
  }

  private void objective() {
    if (tokens.peek().text().equalsIgnoreCase("multi")
        && tokens.peek(1).is("-")
        && tokens.peek(2).text().equalsIgnoreCase("objectives")) {
      throw lines.error("there are several objectives. Keep one, or add them up with weights.");
    }
    if (tokens.peek().kind() == Kind.LABEL) {
      tokens.next();
    }
    model.addRow('N', OBJECTIVE);
    List<Term> terms = new ArrayList<>();
    // As in MPS, the objective's right-hand side is minus its constant.
    model.row(OBJECTIVE).rightSide = -sum(terms, true);
    terms.forEach(
        term -> model.addCoefficient(model.row(OBJECTIVE), term.column, term.coefficient));
  }

  /** Reads terms while signs join them, and returns the sum of those that are constants. */
  private double sum(List<Term> terms, boolean inObjective) {
    double constant = 0;
    boolean first = !endsSection() && tokens.peek().kind() != Kind.COMPARISON;
    for (; first || tokens.peek().isSign(); first = false) {
      double sign = sign();
      if (tokens.peek().is("[")) {
        quadraticPart(sign, inObjective);
      } else if (tokens.peek().kind() != Kind.NUMBER) {
        terms.add(new Term(variable(), sign));
      } else {
        double value = sign * finite();
        if (tokens.take("*") || tokens.peek().kind() == Kind.NAME) {
          terms.add(new Term(variable(), value));
        } else {
          constant += value;
        }
      }
    }
    return constant;
  }

  /** Reads [ a x ^ 2 + b x * y ] / 2. Without the division the sum counts whole. */
  private void quadraticPart(double sign, boolean inObjective) {
    if (!inObjective) {
      throw lines.errorAt(
          tokens.peek().line(),
          "quadratic constraints are not supported in this format. State the problem in a problem file, with a ball or a cone.");
    }
    tokens.next();
    List<Product> products = new ArrayList<>();
    while (!tokens.take("]")) {
      if (!products.isEmpty() && !tokens.peek().isSign()) {
        throw tokens.unexpected("a sign or ]");
      }
      products.add(product());
    }
    double divisor = tokens.take("/") ? finite() : 1;
    if (divisor == 0) {
      throw lines.error("the quadratic part is divided by 0. Write ] / 2.");
    }
    for (Product product : products) {
      boolean ordered = product.first.index <= product.second.index;
      model.addQuadratic(
          ordered ? product.first : product.second,
          ordered ? product.second : product.first,
          (product.first.equals(product.second) ? 2 : 1) * sign * product.coefficient / divisor,
          true);
    }
  }

  private Product product() {
    double coefficient = sign();
    if (tokens.peek().kind() == Kind.NUMBER) {
      coefficient *= finite();
      tokens.take("*");
    }
    MpsModel.Column first = variable();
    if (tokens.take("*")) {
      return new Product(first, variable(), coefficient);
    }
    if (!tokens.take("^") || !tokens.peek().text().matches("2(\\.0*)?")) {
      throw tokens.unexpected("^ 2 or a second factor");
    }
    tokens.next();
    return new Product(first, first, coefficient);
  }

  /** Reads "name: terms <= side", or "name: side <= terms <= side" with one side or both. */
  private void constraint() {
    String name = tokens.peek().kind() == Kind.LABEL ? tokens.next().text() : "";
    if (!name.isEmpty() && !rowNames.add(name)) {
      throw lines.error(
          "two rows are named " + Lines.quoted(name) + ". Give each a name of its own.");
    }
    var sides = new Sides();
    boolean sideFirst = beginsWithSide() && !endsAfterSecondSide();
    if (sideFirst) {
      double side = side();
      sides.set(mirrored(comparison()), side);
    }
    List<Term> terms = new ArrayList<>();
    double constant = sum(terms, false);
    if (!sideFirst || tokens.peek().kind() == Kind.COMPARISON) {
      sides.set(comparison(), side());
    }
    if (tokens.continuesLine() && tokens.peek().kind() != Kind.LABEL) {
      throw tokens.unexpected("the end of the row, with only a number on its right-hand side");
    }
    lines.reserve(BYTES_PER_NAME + 2L * name.length());
    constraints.add(
        new Constraint(
            name,
            Double.isNaN(sides.lower) ? 'L' : 'G',
            (Double.isNaN(sides.lower) ? sides.upper : sides.lower) - constant,
            Double.isNaN(sides.lower) ? Double.NaN : sides.upper - constant,
            terms));
  }

  private void addConstraints() {
    for (int r = 0; r < constraints.size(); r++) {
      Constraint constraint = constraints.get(r);
      String name = constraint.name;
      if (name.isEmpty()) {
        name = "c" + (r + 1);
        while (!rowNames.add(name)) {
          name += "_";
        }
      }
      model.addRow(constraint.kind, name);
      MpsModel.Row row = model.row(name);
      row.rightSide = constraint.side;
      row.upperEnd = constraint.upperEnd;
      constraint.terms.forEach(term -> model.addCoefficient(row, term.column, term.coefficient));
    }
  }

  /** Reads "x free", or x with a side before it, after it or both. */
  private void bound() {
    var sides = new Sides();
    boolean sideFirst = beginsWithSide();
    if (sideFirst) {
      double side = side();
      sides.set(mirrored(comparison()), side);
    }
    MpsModel.Column column = variable();
    if (!sideFirst && tokens.peek().text().equalsIgnoreCase("free")) {
      tokens.next();
      sides.set(">", Double.NEGATIVE_INFINITY);
      sides.set("<", Double.POSITIVE_INFINITY);
    } else if (!sideFirst || tokens.peek().kind() == Kind.COMPARISON) {
      sides.set(comparison(), side());
    }
    column.lower = Double.isNaN(sides.lower) ? column.lower : sides.lower;
    column.upper = Double.isNaN(sides.upper) ? column.upper : sides.upper;
  }

  private boolean beginsWithSide() {
    int place = tokens.peek().isSign() ? 1 : 0;
    return isSide(tokens.peek(place)) && tokens.peek(place + 1).kind() == Kind.COMPARISON;
  }

  /** A row without variables, such as 0 >= -1, has its constant on the left. */
  private boolean endsAfterSecondSide() {
    int place = tokens.peek().isSign() ? 3 : 2;
    place += tokens.peek(place).isSign() ? 1 : 0;
    return isSide(tokens.peek(place)) && tokens.peek(place + 1).line() > tokens.peek(place).line();
  }

  private static boolean isSide(Token token) {
    return token.kind() == Kind.NUMBER
        || (token.kind() == Kind.NAME
            && (token.text().equalsIgnoreCase("inf") || token.text().equalsIgnoreCase("infinity")));
  }

  private double side() {
    double sign = sign();
    if (!isSide(tokens.peek())) {
      throw tokens.unexpected("a number");
    }
    Token token = tokens.next();
    double size = token.kind() == Kind.NUMBER ? Double.parseDouble(token.text()) : INFINITE;
    return sign * (size >= INFINITE ? Double.POSITIVE_INFINITY : size) + 0.0;
  }

  private String comparison() {
    if (tokens.peek().kind() != Kind.COMPARISON) {
      throw tokens.unexpected("<=, >= or =");
    }
    return tokens.next().text();
  }

  private static String mirrored(String comparison) {
    return comparison.equals("<") ? ">" : comparison.equals(">") ? "<" : comparison;
  }

  private double sign() {
    double sign = 1;
    while (tokens.peek().isSign()) {
      sign = tokens.next().is("-") ? -sign : sign;
    }
    return sign;
  }

  private double finite() {
    if (tokens.peek().kind() != Kind.NUMBER
        || Double.isInfinite(Double.parseDouble(tokens.peek().text()))) {
      throw tokens.unexpected("a finite number");
    }
    return Double.parseDouble(tokens.next().text());
  }

  /** Unlike in MPS, a lower bound is 0 even beside a negative upper bound. */
  private MpsModel.Column variable() {
    if (tokens.peek().kind() != Kind.NAME || isSide(tokens.peek())) {
      throw tokens.unexpected("a variable");
    }
    String name = tokens.next().text();
    lines.reserve(model.hasColumn(name) ? BYTES_PER_TERM : BYTES_PER_NAME + 2L * name.length());
    MpsModel.Column column = model.declareColumn(name);
    column.lower = Double.isNaN(column.lower) ? 0 : column.lower;
    return column;
  }

  /** The ends that one row or bound gives. NaN marks one that it does not. */
  private final class Sides {
    double lower = Double.NaN;
    double upper = Double.NaN;

    void set(String comparison, double side) {
      boolean setsLower = !comparison.equals("<");
      boolean setsUpper = !comparison.equals(">");
      if ((setsLower && !Double.isNaN(lower)) || (setsUpper && !Double.isNaN(upper))) {
        throw lines.error(
            "the two comparisons do not point the same way. Write lower <= ... <= upper.");
      }
      lower = setsLower ? side : lower;
      upper = setsUpper ? side : upper;
    }
  }
}
