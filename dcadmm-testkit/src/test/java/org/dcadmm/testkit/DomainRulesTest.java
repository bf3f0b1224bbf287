package org.dcadmm.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.testkit.ObjectiveContractTest.rejects;
import static org.dcadmm.testkit.ObjectiveContractTest.separable;

import java.util.Arrays;
import java.util.Optional;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.Sets;
import org.dcadmm.testkit.ObjectiveContractTest.Like;
import org.junit.jupiter.api.Test;

/** Costs that are finite only on a domain, or that overflow. */
class DomainRulesTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final Objective LOG = separable(t -> t > 0 ? -Math.log(t) : INF, t -> -1 / t);
  private static final Objective ENTROPY =
      separable(t -> t > 0 ? t * Math.log(t) : t == 0 ? 0 : INF, t -> 1 + Math.log(t));

  @Test
  void acceptsStatedDomains() {
    accepts(between(0, INF, LOG));
    accepts(between(0, INF, ENTROPY));
    accepts(
        between(
            2,
            3,
            separable(
                t -> t > 2 && t < 3 ? -Math.log((t - 2) * (3 - t)) : INF,
                t -> 1 / (3 - t) - 1 / (t - 2))));
    accepts(from(barrier(1), 1, 1, 1));
    accepts(barrier(-1));
  }

  @Test
  void acceptsOverflowWithinADomain() {
    accepts(
        between(0, INF, separable(t -> t < 0 ? INF : Math.exp(9 * t), t -> 9 * Math.exp(9 * t))));
  }

  @Test
  void takesNoGradientOutsideTheBounds() {
    accepts(
        new Like(LOG) {
          @Override
          public Optional<ConstraintSet.Bounds> domain() {
            return Sets.box(3, 0, INF).bounds();
          }

          @Override
          public Optional<Gradient> gradient() {
            return Optional.of(
                (x, g) -> {
                  assertThat(Arrays.stream(x).min().orElseThrow()).isPositive();
                  return LOG.gradient().orElseThrow().evaluate(x, g);
                });
          }
        });
  }

  @Test
  void rejectsADomainThatIsNotStated() {
    rejects("O10", "state where it is finite with domain()", LOG);
    rejects("O10", "state where it is finite with domain()", ENTROPY);
    rejects("O10", "interiorPoint() if that is not a box", barrier(1));
    rejects("O1", "return +∞", separable(t -> -Math.log(t), t -> -1 / t));
  }

  @Test
  void rejectsADomainThatIsMisstated() {
    rejects("O10", "tighten the bounds", between(-1, INF, LOG));
    rejects("O10", "widen the bounds", between(0.5, INF, LOG));
    rejects("O10", "leave room", between(1, 1, LOG));
    rejects("O10", "further inside", from(barrier(1), 1, 0, 0));
    rejects("O10", "give 3 finite numbers", from(barrier(1), 2, 2));
  }

  @Test
  void stillFindsAWrongGradientInADomain() {
    Objective wrong = separable(t -> t > 0 ? -Math.log(t) : INF, t -> -1.001 / t);
    rejects("O3", "differences over", between(0, INF, wrong));
    rejects("O3", "differences over", from(wrong, 1, 1, 1));
  }

  @Test
  void rejectsOverflowIntoNaN() {
    // The Poisson loss as μ − y·log μ is ∞ − ∞ once μ overflows.
    Objective naive =
        separable(
            t -> t < -700 ? -3 * t : Math.exp(t) - 3 * Math.log(Math.exp(t)), t -> Math.exp(t) - 3);
    Objective sound = separable(t -> Math.exp(t) - 3 * t, t -> Math.exp(t) - 3);
    accepts(sound);
    rejects("O1", "is NaN; return +∞ where it overflows", naive);
    rejects(
        "O1",
        "the value that the gradient returns",
        new Like(sound) {
          @Override
          public Optional<Gradient> gradient() {
            return naive.gradient();
          }
        });
  }

  private static void accepts(Objective f) {
    assertThat(Contracts.failures(Contracts.of(() -> f))).isEmpty();
  }

  /** Returns −log(Σ x[j] − least). */
  private static Objective barrier(double least) {
    return Objective.smooth(
        3,
        (x, gradient) -> {
          double room = x[0] + x[1] + x[2] - least;
          Arrays.fill(gradient, -1 / room);
          return room > 0 ? -Math.log(room) : INF;
        });
  }

  private static Objective between(double lower, double upper, Objective f) {
    return new Like(f) {
      @Override
      public Optional<ConstraintSet.Bounds> domain() {
        return Sets.box(3, lower, upper).bounds();
      }
    };
  }

  private static Objective from(Objective f, double... point) {
    return new Like(f) {
      @Override
      public Optional<double[]> interiorPoint() {
        return Optional.of(point.clone());
      }
    };
  }
}
