package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/** The functions that apply to each entry. */
abstract class Elementwise implements Atom {
  static final Atom ABS = new Abs();
  static final Atom POS = new Pos();
  static final Atom SQUARE = new Square();
  static final Atom EXP = new Exp();
  static final Atom LOGISTIC = new Logistic();
  static final Atom LOG = new Log();
  static final Atom ENTR = new Entr();

  private final int sign;
  private final DoubleUnaryOperator function;

  private Elementwise(int sign, DoubleUnaryOperator function) {
    this.sign = sign;
    this.function = function;
  }

  static Atom huber(double delta) {
    if (!(delta > 0 && Double.isFinite(delta))) {
      throw new InvalidInputException(
          "'delta' is " + Functions.text(delta) + ". Give a positive number.");
    }
    return new Huber(delta);
  }

  /** Returns x^p, for a p other than 0 and 1. */
  static Atom power(double p) {
    if (!(Math.abs(p) >= 1e-6 && Math.abs(p) <= 1e6)) {
      throw new InvalidInputException(
          "The exponent is " + Functions.text(p) + ". Give one from 1e-6 to 1e6 in size.");
    }
    return p == 2 ? SQUARE : new Power(p);
  }

  @Override
  public final boolean isElementwise() {
    return true;
  }

  @Override
  public final int sign() {
    return sign;
  }

  @Override
  public final double value(double[] u) {
    return function.applyAsDouble(u[0]);
  }

  private static double[] zeros(double[] weights) {
    return new double[weights.length];
  }

  private static double[] minusOnes(double[] weights) {
    return Affine.filled(weights.length, -1);
  }

  private static final class Abs extends Elementwise {
    Abs() {
      super(1, Math::abs);
    }

    @Override
    public boolean addCost(Affine u, double[] weights, Draft draft) {
      if (u.isDiagonal()) {
        Arrays.setAll(weights, r -> weights[r] * Math.abs(u.values[r]));
        draft.cost.addAbsolute(u.symbols, weights);
      } else {
        draft.cost.addLoss(u, (a, b) -> Objectives.absolute(a, zeros(weights), weights, b));
      }
      return true;
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      limit(u, t, 0, draft);
    }

    @Override
    public boolean limit(Affine u, Affine limit, double factor, Draft draft) {
      draft.rows.absoluteAtMost(u, limit, factor);
      return true;
    }
  }

  private static final class Pos extends Elementwise {
    Pos() {
      super(1, x -> Math.max(x, 0));
    }

    /** The hinge loss of the label −1 is max(0, 1 + η). */
    @Override
    public boolean addCost(Affine u, double[] weights, Draft draft) {
      draft.cost.addLoss(
          u.plus(-1, Draft.ONE), (a, b) -> Objectives.hinge(a, minusOnes(weights), weights, b));
      return true;
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      limit(u, t, 0, draft);
    }

    @Override
    public boolean limit(Affine u, Affine limit, double factor, Draft draft) {
      draft.rows.atMost(u, limit, factor);
      draft.rows.atMost(Affine.constant(0), limit, factor);
      return true;
    }
  }

  private static final class Square extends Elementwise {
    Square() {
      super(1, x -> x * x);
    }

    @Override
    public boolean addCost(Affine u, double[] weights, Draft draft) {
      draft.cost.addSquares(u, weights);
      return true;
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      draft.squaresAtMost(u, t, size);
    }

    @Override
    public boolean limit(Affine u, Affine limit, double factor, Draft draft) {
      if (!limit.isConstant() || limit.offset[0] <= 0) {
        return false;
      }
      double root = Math.sqrt(limit.offset[0]);
      return ABS.limit(u, Affine.constant(root), factor / (2 * root), draft);
    }
  }

  private static final class Exp extends Elementwise {
    Exp() {
      super(1, StrictMath::exp);
    }

    @Override
    public boolean addCost(Affine u, double[] weights, Draft draft) {
      draft.cost.addLoss(u, (a, b) -> Objectives.poisson(a, zeros(weights), weights, b));
      return true;
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      draft.within(Sets.exponentialCone(), u, Draft.ONE, t);
    }
  }

  private static final class Logistic extends Elementwise {
    Logistic() {
      super(1, x -> Math.max(x, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(x))));
    }

    @Override
    public boolean addCost(Affine u, double[] weights, Draft draft) {
      draft.cost.addLoss(u, (a, b) -> Objectives.logistic(a, minusOnes(weights), weights, b));
      return true;
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      Reduction.LOG_SUM_EXP.bound(Affine.stack(List.of(Affine.constant(0), u)), t, 1, draft);
    }
  }

  private static final class Huber extends Elementwise {
    private final double delta;

    Huber(double delta) {
      super(1, x -> Math.abs(x) <= delta ? x * x / 2 : delta * (Math.abs(x) - delta / 2));
      this.delta = delta;
    }

    @Override
    public boolean addCost(Affine u, double[] weights, Draft draft) {
      draft.cost.addLoss(u, (a, b) -> Objectives.huber(a, zeros(weights), delta, weights, b));
      return true;
    }

    /** It is the least s²/2 + δ·e with |u − s| ≤ e. */
    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      Affine s = draft.auxiliary(1);
      Affine e = draft.auxiliary(1);
      ABS.bound(u.plus(-1, s), e, 1, draft);
      draft.squaresAtMost(s, t.plus(-delta, e).times(2), size);
    }
  }

  private static final class Log extends Elementwise {
    Log() {
      super(-1, StrictMath::log);
    }

    @Override
    public boolean addCost(Affine u, double[] weights, Draft draft) {
      draft.cost.add(Objectives.negativeLog(weights), u);
      return true;
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      EXP.bound(t, u, 1, draft);
    }
  }

  private static final class Entr extends Elementwise {
    Entr() {
      super(-1, x -> x == 0 ? 0 : -x * StrictMath.log(x));
    }

    @Override
    public boolean addCost(Affine u, double[] weights, Draft draft) {
      draft.cost.add(Objectives.entropy(weights), u);
      return true;
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      draft.within(Sets.exponentialCone(), t, u, Draft.ONE);
    }
  }

  /** x^p for x ≥ 0, and for every x if p is even. */
  private static final class Power extends Elementwise {
    private final double p;

    Power(double p) {
      super(p > 0 && p < 1 ? -1 : 1, x -> x >= 0 || isEven(p) ? StrictMath.pow(x, p) : Double.NaN);
      this.p = p;
    }

    private static boolean isEven(double p) {
      return p > 0 && p % 2 == 0;
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      if (p == 0.5) {
        draft.squaresAtMost(t, u, size * size);
      } else if (p < 0) {
        mean(t, u, 1 / (1 - p), Draft.ONE, draft);
      } else if (p < 1) {
        mean(u, Draft.ONE, p, t, draft);
      } else {
        mean(t, Draft.ONE, 1 / p, u, draft);
        if (!isEven(p)) {
          draft.rows.atMost(Affine.constant(0), u, 0);
        }
      }
    }

    /** Requires x^α·y^(1 − α) ≥ |z|. */
    private static void mean(Affine x, Affine y, double alpha, Affine z, Draft draft) {
      draft.within(Sets.powerCone(3, alpha, 1 - alpha), x, y, z);
    }
  }
}
