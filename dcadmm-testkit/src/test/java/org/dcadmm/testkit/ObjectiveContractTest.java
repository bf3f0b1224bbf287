package org.dcadmm.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.testkit.Contracts.assertRejects;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.junit.jupiter.api.Test;

class ObjectiveContractTest {
  private static final Objective SQUARES = separable(t -> t * t / 2, t -> t);
  private static final Objective L1 = l1(1);

  @Test
  void acceptsSoundObjectivesThatAreAwkwardToTest() {
    Objective orthant =
        Objective.proximal(
            3,
            x -> Arrays.stream(x).allMatch(t -> t >= 0) ? 0 : Double.POSITIVE_INFINITY,
            (v, step, z) -> Arrays.setAll(z, j -> Math.max(0, v[j])));
    List<Objective> sound =
        List.of(
            SQUARES,
            L1,
            orthant,
            separable(StrictMath::exp, StrictMath::exp),
            separable(
                t -> Math.pow(Math.abs(t), 1.1),
                t -> 1.1 * Math.signum(t) * Math.pow(Math.abs(t), 0.1)),
            separable(t -> 1e9 + t * t, t -> 2 * t),
            separable(t -> 1e-15 * t * t, t -> 2e-15 * t),
            separable(t -> 1e12 * t * t * t * t, t -> 4e12 * t * t * t),
            separable(t -> Math.hypot(t, 1e-3), t -> t / Math.hypot(t, 1e-3)),
            separable(t -> Math.hypot(t, 1) - 1, t -> t / Math.hypot(t, 1)));
    sound.forEach(f -> assertThat(Contracts.failures(Contracts.of(() -> f))).isEmpty());
  }

  @Test
  void rejectsARippleAndAnOverflowIntoNaN() {
    rejects(
        "O1",
        "convexity allows at most",
        separable(t -> t * t / 2 + 1.1 * Math.cos(t), t -> t - 1.1 * Math.sin(t)));
    rejects("O1", "is NaN", separable(t -> Math.exp(2 * t) / Math.exp(t), Math::exp));
  }

  @Test
  void rejectsAValueAlone() {
    rejects(
        "O2",
        "offers no gradient",
        new Like(SQUARES) {
          @Override
          public Optional<Gradient> gradient() {
            return Optional.empty();
          }
        });
  }

  @Test
  void rejectsGradientsThatAreNotTheDerivative() {
    rejects("O3", "differences over", separable(t -> t * t / 2, t -> 1.0001 * t));
    rejects("O3", "differences over", separable(t -> 1e-15 * t * t, t -> 1e-15 * t));
    rejects("O3", "kink", separable(t -> Math.abs(t - 0.3), t -> Math.signum(t - 0.3)));
    rejects(
        "O3",
        "kink",
        separable(t -> t * t + 0.01 * Math.abs(t), t -> 2 * t + 0.01 * Math.signum(t)));
    rejects(
        "O3",
        "overwrite every entry",
        Objective.smooth(
            1,
            (x, g) -> {
              g[0] += 2 * x[0];
              return x[0] * x[0];
            }));
    rejects(
        "O3",
        "the gradient returns",
        new Like(SQUARES) {
          @Override
          public double value(double[] x) {
            return super.value(x) + 1;
          }
        });
  }

  @Test
  void rejectsAWrongHessianAndAWrongDiagonal() {
    assertThat(Contracts.failures(Contracts.of(() -> withHessian(0, 1)))).isEmpty();
    rejects("O4", "the Hessian has", withHessian(0.001, 1));
    rejects("O4", "the Hessian's diagonal has", withHessian(0, 1.001));
  }

  @Test
  void rejectsProxesThatAreNotMinimisers() {
    rejects("O5", "would be at least", l1(1.001));
    rejects("O5", "would be at least", l1(0.999));
    rejects(
        "O5",
        "would be at least",
        Objective.proximal(3, SQUARES::value, (v, step, z) -> Arrays.setAll(z, j -> v[j] / 2)));
    assertThat(Contracts.failures(Contracts.of(() -> l1ByRows(1, 1)))).isEmpty();
    rejects("O5", "row 2", l1ByRows(1, 1.01));
  }

  @Test
  void rejectsFormsOfAnotherFunction() {
    rejects("O6", "the row sum gives", l1ByRows(1.01, 1.01));
    rejects("O6", "the quadratic form gives", withForm(0, 1e-6));
    rejects("O6", "not symmetric", withForm(1, 0));
    rejects(
        "O6",
        "the l1 form gives",
        new Like(L1) {
          @Override
          public Optional<double[]> l1Weights() {
            return Optional.of(new double[] {1, 1, 0.999});
          }
        });
  }

  @Test
  void rejectsConstantsThatFailInOneDirectionOfForty() {
    assertThat(Contracts.failures(Contracts.of(() -> stretched(1, 2, 1)))).isEmpty();
    rejects("O7", "above the Lipschitz constant", stretched(1, 1.99, 1));
    rejects("O7", "a strong convexity of", stretched(-0.5, 1, 0.51));
  }

  @Test
  void rejectsFalseConstantsOfAnObjectiveWithNoGradient() {
    rejects(
        "O7",
        "slope at infinity",
        new Like(L1) {
          @Override
          public double slopeAtInfinity(double[] direction) {
            return 0.999 * value(direction);
          }
        });
    rejects(
        "O7",
        "above the Lipschitz constant",
        new Like(L1) {
          @Override
          public OptionalDouble lipschitzConstant() {
            return OptionalDouble.of(1);
          }
        });
  }

  @Test
  void rejectsImpureCalls() {
    rejects(
        "O8",
        "changed its input",
        Objective.proximal(
            1,
            x -> 0,
            (v, step, z) -> {
              z[0] = v[0];
              v[0] = 0;
            }));
    AtomicInteger calls = new AtomicInteger();
    rejects(
        "O8",
        "called again",
        Objective.proximal(1, x -> 1e-300 * calls.incrementAndGet(), (v, step, z) -> z[0] = v[0]));
    SharedScratch scratch = new SharedScratch();
    rejects(
        "O8",
        "several threads",
        Objective.proximal(1, x -> scratch.echo(x[0]), (v, step, z) -> z[0] = v[0]));
  }

  @Test
  void anExceptionIsReportedWithItsInput() {
    Objective throwing = Objective.smooth(2, (x, g) -> x[2]);
    assertThat(Contracts.failures(Contracts.of(() -> throwing)))
        .isNotEmpty()
        .allMatch(
            message -> message.matches("O\\d+: value at \\[\\S+, \\S+] failed: .*OutOfBounds.*"));
  }

  static void rejects(String rule, String words, Objective broken) {
    assertRejects(Contracts.of(() -> broken), rule, words);
  }

  static Objective separable(DoubleUnaryOperator value, DoubleUnaryOperator slope) {
    return Objective.smooth(
        3,
        (x, gradient) -> {
          Arrays.setAll(gradient, j -> slope.applyAsDouble(x[j]));
          return value.applyAsDouble(x[0]) + value.applyAsDouble(x[1]) + value.applyAsDouble(x[2]);
        });
  }

  private static double shrink(double v, double by) {
    return Math.signum(v) * Math.max(0, Math.abs(v) - by);
  }

  /** Returns ‖x‖₁, whose prox is right if the factor is 1. */
  private static Objective l1(double factor) {
    return Objective.proximal(
        3,
        x -> Arrays.stream(x).map(Math::abs).sum(),
        (v, step, z) -> Arrays.setAll(z, j -> shrink(v[j], factor * step)));
  }

  /** Returns ‖x‖₁ as a row sum, with factors in its last row's value and prox. */
  private static Objective l1ByRows(double inValue, double inProx) {
    Objective.RowSum rows =
        new Objective.RowSum() {
          @Override
          public Matrix matrix() {
            return Matrix.dense(3, 3, new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1});
          }

          @Override
          public double value(int row, double z) {
            return (row == 2 ? inValue : 1) * Math.abs(z);
          }

          @Override
          public double prox(int row, double v, double step) {
            return shrink(v, (row == 2 ? inProx : 1) * step);
          }
        };
    return new Like(L1) {
      @Override
      public Optional<RowSum> rowSum() {
        return Optional.of(rows);
      }
    };
  }

  private static Objective withHessian(double corner, double last) {
    Objective.Hessian hessian =
        new Objective.Hessian() {
          @Override
          public void full(double[] x, double[] full) {
            System.arraycopy(new double[] {1, 0, corner, 0, 1, 0, 0, 0, 1}, 0, full, 0, 9);
          }

          @Override
          public void diagonal(double[] x, double[] diagonal) {
            Arrays.setAll(diagonal, j -> j == 2 ? last : 1);
          }
        };
    return new Like(SQUARES) {
      @Override
      public Optional<Hessian> hessian() {
        return Optional.of(hessian);
      }
    };
  }

  private static Objective withForm(double skew, double constant) {
    Matrix p = Matrix.dense(3, 3, new double[] {1, skew, 0, -skew, 1, 0, 0, 0, 1});
    return new Like(SQUARES) {
      @Override
      public Optional<QuadraticForm> quadratic() {
        return Optional.of(new QuadraticForm(p, new double[3], constant));
      }
    };
  }

  /** Returns a quadratic whose curvature is 1, except for 1 + extra in one oblique direction. */
  private static Objective stretched(double extra, double lipschitz, double sigma) {
    double[] u = Vectors.unit(new SplittableRandom(3).doubles(40, -1, 1).toArray());
    Objective f =
        Objective.smooth(
            40,
            (x, gradient) -> {
              System.arraycopy(Vectors.along(x, extra * Vectors.dot(u, x), u), 0, gradient, 0, 40);
              return Vectors.dot(x, gradient) / 2;
            });
    return new Like(f) {
      @Override
      public OptionalDouble lipschitzConstant() {
        return OptionalDouble.of(lipschitz);
      }

      @Override
      public OptionalDouble strongConvexity() {
        return OptionalDouble.of(sigma);
      }
    };
  }

  /** A sound objective, for a test to spoil in one method. */
  static class Like implements Objective {
    private final Objective sound;

    Like(Objective sound) {
      this.sound = sound;
    }

    @Override
    public int dimension() {
      return sound.dimension();
    }

    @Override
    public double value(double[] x) {
      return sound.value(x);
    }

    @Override
    public Optional<Gradient> gradient() {
      return sound.gradient();
    }

    @Override
    public Optional<Prox> prox() {
      return sound.prox();
    }
  }
}
