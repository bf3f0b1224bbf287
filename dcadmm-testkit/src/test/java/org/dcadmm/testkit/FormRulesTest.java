package org.dcadmm.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.testkit.ObjectiveContractTest.rejects;
import static org.dcadmm.testkit.ObjectiveContractTest.separable;

import java.util.Arrays;
import java.util.Optional;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.problems.Objectives;
import org.dcadmm.testkit.ObjectiveContractTest.Like;
import org.junit.jupiter.api.Test;

/** Sample losses, conic forms, and arrays that are left unfilled. */
class FormRulesTest {
  private static final Objective EXP = separable(Math::exp, Math::exp);

  /** Spoils the results of a sound sample loss, and returns its value. */
  private interface Slip {
    double apply(double value, double[] slopes, double[] curvatures);
  }

  @Test
  void rejectsASampleLossOfAnotherFunction() {
    assertThat(Contracts.failures(Contracts.of(() -> exp((value, s, c) -> value)))).isEmpty();
    rejects("O6", "the sample loss gives", exp((value, s, c) -> value + 1e-6));
    rejects("O6", "the sample loss's slopes", exp((value, s, c) -> scaled(s, value)));
    rejects("O6", "the sample loss's curvature", exp((value, s, c) -> scaled(c, value)));
    rejects("O1", "the sample loss at", exp((value, s, c) -> 2 * value - value));
  }

  @Test
  void rejectsSamplesThatDoNotDetermineTheValue() {
    rejects("O6", "only for a function of Ax", withSamples(Matrix.of(new double[] {1, 2, 3})));
    rejects("O6", "has 2 variables", withSamples(Matrix.identity(2)));
  }

  @Test
  void rejectsAConicFormOfAnotherFunction() {
    assertThat(Contracts.failures(Contracts.of(() -> absolute(1, -1)))).isEmpty();
    rejects("O6", "the least cost of the conic form", absolute(1.001, -1));
    rejects("O6", "the least cost of the conic form", absolute(1, 1));
    rejects("O6", "UNBOUNDED", absolute(-1, -1));
  }

  @Test
  void rejectsAProxOrGradientThatSkipsItsZeros() {
    rejects(
        "O9",
        "of the prox is left unwritten",
        Objective.proximal(
            1,
            x -> Math.abs(x[0]),
            (v, step, z) -> {
              if (Math.abs(v[0]) > step) {
                z[0] = v[0] - Math.copySign(step, v[0]);
              }
            }));
    rejects(
        "O9",
        "entry 1 of the gradient",
        Objective.smooth(
            2,
            (x, g) -> {
              g[0] = 2 * x[0];
              return x[0] * x[0];
            }));
  }

  @Test
  void rejectsAHessianThatIsNotOverwritten() {
    rejects(
        "O9",
        "entry 1 of the Hessian is left unwritten",
        new Like(EXP) {
          @Override
          public Optional<Hessian> hessian() {
            return Optional.of(new PartialHessian(3));
          }
        });
    rejects(
        "O9",
        "entry 2 of the Hessian's diagonal",
        new Like(EXP) {
          @Override
          public Optional<Hessian> hessian() {
            return Optional.of(new PartialHessian(2));
          }
        });
  }

  @Test
  void rejectsASampleLossThatLeavesItsCurvatures() {
    Objective.SampleLoss slopesAlone =
        new IdentityLoss() {
          @Override
          public double evaluate(double[] z, double[] slopes, double[] curvatures) {
            return EXP.gradient().orElseThrow().evaluate(z, slopes);
          }
        };
    rejects("O9", "the sample loss's curvatures is left unwritten", withLoss(slopesAlone));
  }

  private static double scaled(double[] entries, double value) {
    entries[1] *= 1.001;
    return value;
  }

  private static Objective exp(Slip slip) {
    return withLoss(
        new IdentityLoss() {
          @Override
          public double evaluate(double[] z, double[] slopes, double[] curvatures) {
            Arrays.setAll(curvatures, r -> Math.exp(z[r]));
            return slip.apply(EXP.gradient().orElseThrow().evaluate(z, slopes), slopes, curvatures);
          }
        });
  }

  private static Objective withLoss(Objective.SampleLoss loss) {
    return new Like(EXP) {
      @Override
      public Optional<SampleLoss> sampleLoss() {
        return Optional.of(loss);
      }
    };
  }

  private static Objective withSamples(Matrix a) {
    return new Like(EXP) {
      @Override
      public Optional<Matrix> samples() {
        return Optional.of(a);
      }
    };
  }

  /** Returns |x|, with the form min cost·u subject to u + x ≥ 0 and u + sign·x ≥ 0. */
  private static Objective absolute(double cost, double sign) {
    double[] none = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    ConicForm form =
        ConicForm.of(2)
            .minimising(new QuadraticForm(Matrix.builder(2, 2).build(), new double[] {0, cost}, 0))
            .subjectTo(Matrix.of(new double[][] {{1, 1}, {sign, 1}}), new double[2], none);
    return new Like(Objectives.l1(1, 1)) {
      @Override
      public Optional<ConicForm> conicForm() {
        return Optional.of(form);
      }
    };
  }

  private abstract static class IdentityLoss implements Objective.SampleLoss {
    @Override
    public Matrix matrix() {
      return Matrix.identity(3);
    }
  }

  /** Writes only so many entries of the diagonal, and nothing beside it. */
  private record PartialHessian(int written) implements Objective.Hessian {
    @Override
    public void full(double[] x, double[] hessian) {
      for (int j = 0; j < written; j++) {
        hessian[4 * j] = Math.exp(x[j]);
      }
    }

    @Override
    public void diagonal(double[] x, double[] diagonal) {
      for (int j = 0; j < written; j++) {
        diagonal[j] = Math.exp(x[j]);
      }
    }
  }
}
