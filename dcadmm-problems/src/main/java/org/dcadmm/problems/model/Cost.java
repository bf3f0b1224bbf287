package org.dcadmm.problems.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.model.Evaluation.Call;

/**
 * A part's cost. What is linear, and the squares and absolute values of single variables, are
 * gathered in two terms. Other sums over entries become the built-in losses, so a fit stays a fit.
 */
final class Cost {
  private record Loss(Affine argument, BiFunction<Matrix, double[], Objective> of) {}

  private record Image(Objective term, Affine argument) {}

  private final Affine.Builder linear = new Affine.Builder();
  private final Affine.Builder squares = new Affine.Builder();
  private final Affine.Builder absolutes = new Affine.Builder();
  private final List<Loss> losses = new ArrayList<>();
  private final List<Image> images = new ArrayList<>();

  /** Adds an expression, or subtracts it if it is to be maximised. */
  void add(Expression expression, boolean maximised, Draft draft) {
    Evaluation evaluation = Evaluation.in(draft);
    draft.rows.explain("cost");
    Affine given = evaluation.of(expression);
    if (given.isMatrix() || given.length() != 1) {
      throw expression.refusal(
          "This has "
              + (given.isMatrix() ? "the form of a matrix" : given.length() + " entries")
              + ", but a cost is one number. Write sum(...) around it, or choose an entry.");
    } else if (!Double.isFinite(given.offset[0])) {
      throw expression.refusal("This is infinite, whatever the variables. Correct the data.");
    }
    Affine cost = maximised ? given.times(-1) : given;
    Inequalities curved = new Inequalities(evaluation);
    curved.requireCurvature(
        cost,
        0,
        Double.NEGATIVE_INFINITY,
        0,
        maximised
            ? "What is maximised may only add concave functions and subtract convex ones. Check its sign."
            : "A cost may only add convex functions and subtract concave ones. Check its sign, or maximise.");
    int end = cost.starts[1];
    linear.add(cost, 0, cost.firstCurved(0), 1).shift(cost.offset[0]);
    for (int from = cost.firstCurved(0), to = from; from < end; from = to) {
      Call call = evaluation.callOf(cost.symbols[from]);
      while (to < end && cost.symbols[to] < call.first() + call.length()) {
        to++;
      }
      int[] entries =
          Arrays.stream(cost.symbols, from, to).map(symbol -> symbol - call.first()).toArray();
      double[] weights = Arrays.stream(cost.values, from, to).map(Math::abs).toArray();
      boolean whole = entries.length == call.length();
      Affine argument = whole ? call.argument() : call.argument().rows(entries);
      if (!call.blaming(() -> call.atom().addCost(argument, weights, draft))) {
        for (int k = from; k < to; k++) {
          linear.add(curved.epigraph(cost.symbols[k], 1), 0, cost.values[k]);
        }
      }
    }
    linear.endRow();
  }

  void add(Objective term, Affine argument) {
    images.add(new Image(term, argument));
  }

  /** Adds a loss of Ax + b, which is made once the columns of A are known. */
  void addLoss(Affine argument, BiFunction<Matrix, double[], Objective> loss) {
    losses.add(new Loss(argument, loss));
  }

  /** Adds Σ weights[r]·u_r². */
  void addSquares(Affine u, double[] weights) {
    if (u.isDiagonal()) {
      for (int r = 0; r < weights.length; r++) {
        squares.add(u.symbols[r], 2 * weights[r] * u.values[r] * u.values[r]).endRow();
      }
    } else {
      double[] doubled = Arrays.stream(weights).map(weight -> 2 * weight).toArray();
      addLoss(u, (a, b) -> Objectives.leastSquares(a, new double[b.length], doubled, b));
    }
  }

  void addAbsolute(int[] symbols, double[] weights) {
    for (int r = 0; r < weights.length; r++) {
      absolutes.add(symbols[r], weights[r]).endRow();
    }
  }

  /** Returns all that mentions variables. */
  Stream<Affine> parts() {
    return Stream.of(
            Stream.of(linear, squares, absolutes).map(Affine.Builder::build),
            losses.stream().map(Loss::argument),
            images.stream().map(Image::argument))
        .flatMap(parts -> parts);
  }

  double constant() {
    return linear.build().sum().offset[0];
  }

  void addTo(Assembly assembly, Layout layout) {
    for (Loss loss : losses) {
      Affine u = loss.argument();
      assembly.minimise(loss.of().apply(Affine.compact(layout.matrix(u)), u.offset));
    }
    images.forEach(image -> assembly.minimise(image.term(), image.argument()));
    Affine slopes = linear.build().sum();
    Affine curvatures = squares.build().sum();
    if (slopes.size(0) + curvatures.size(0) > 0 || slopes.offset[0] != 0) {
      Matrix.Builder p = Matrix.builder(layout.size(), layout.size());
      for (int k = 0; k < curvatures.size(0); k++) {
        int column = layout.column(curvatures.symbols[k]);
        p.add(column, column, curvatures.values[k]);
      }
      assembly.minimise(Objectives.quadratic(p.build(), layout.dense(slopes), slopes.offset[0]));
    }
    if (absolutes.rows() > 0) {
      assembly.minimise(Objectives.l1(layout.dense(absolutes.build().sum())));
    }
  }
}
