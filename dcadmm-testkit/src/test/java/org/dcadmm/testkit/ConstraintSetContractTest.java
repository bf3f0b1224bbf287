package org.dcadmm.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.testkit.Contracts.assertRejects;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;
import org.junit.jupiter.api.Test;

class ConstraintSetContractTest {

  @Test
  void acceptsPlainlyWrittenSets() {
    double[] a = Vectors.unit(new double[] {1, 2, -2});
    assertThat(Contracts.failures(Contracts.of(ball(1), this::beyondBall))).isEmpty();
    assertThat(Contracts.failures(Contracts.of(cube(2 * Math.sqrt(3), 1), this::beyondCube)))
        .isEmpty();
    assertThat(
            Contracts.failures(
                Contracts.of(
                    set(v -> Vectors.along(v, 5 - Vectors.dot(a, v), a)),
                    x -> Math.abs(Vectors.dot(a, x) - 5))))
        .isEmpty();
    assertThat(
            Contracts.failures(
                Contracts.of(
                    set(v -> Vectors.times(Vectors.dot(a, v), a)),
                    x -> Vectors.norm(Vectors.along(x, -Vectors.dot(a, x), a)))))
        .isEmpty();
    assertThat(Contracts.failures(Contracts.of(set(v -> a), x -> Vectors.distance(x, a))))
        .isEmpty();
  }

  @Test
  void rejectsAProjectionThatKeepsMoving() {
    assertRejects(
        Contracts.of(
            set(v -> Vectors.times(0.999 / Math.max(1, Vectors.norm(v)), v)), this::beyondBall),
        "C1",
        "which projects to");
  }

  @Test
  void rejectsAProjectionOnAnotherSet() {
    assertRejects(Contracts.of(ball(1.00001), this::beyondBall), "C2", "outside the set");
    assertRejects(Contracts.of(ball(0.99999), this::beyondBall), "C2", "is nearer");
  }

  @Test
  void rejectsAMemberThatIsNotTheNearest() {
    ConstraintSet scaled = set(v -> Vectors.times(1 / Math.max(1, beyondCube(v) + 1), v));
    assertRejects(Contracts.of(scaled, this::beyondCube), "C2", "comes nearer");
  }

  @Test
  void rejectsASetThatIsNotConvex() {
    ConstraintSet sphere = set(v -> Vectors.norm(v) > 0 ? Vectors.unit(v) : Vectors.axis(3, 0));
    assertRejects(Contracts.of(sphere, x -> Math.abs(Vectors.norm(x) - 1)), "C2", "comes nearer");
  }

  @Test
  void rejectsABoundedSetThatLosesItsDigitsFarAway() {
    ConstraintSet subtracting =
        set(v -> Vectors.along(v, -Math.max(0, Vectors.norm(v) - 1), Vectors.unit(v)));
    ConstraintSet declared = new Declaring(subtracting, 2, Optional.empty());
    assertRejects(Contracts.of(declared, this::beyondBall), "C2", "projects to");
  }

  @Test
  void rejectsFalseDiameters() {
    assertRejects(Contracts.of(cube(3.46, 1), this::beyondCube), "C3", "declared as 3.46");
    assertRejects(
        Contracts.of(new Declaring(set(v -> v), 1e9, Optional.empty()), x -> 0),
        "C3",
        "declared as");
  }

  @Test
  void rejectsBoundsOfAnotherBox() {
    assertRejects(Contracts.of(cube(4, 1.0001), this::beyondCube), "C4", "clamp it to");
    assertRejects(Contracts.of(cube(4, -2), this::beyondCube), "C4", "has the bounds");
  }

  @Test
  void rejectsImpureCalls() {
    ConstraintSet inPlace =
        set(
            v -> {
              v[0] = Math.max(0, v[0]);
              return v;
            });
    assertRejects(Contracts.of(inPlace, x -> -x[0]), "C5", "changed its input");
    SharedScratch scratch = new SharedScratch();
    assertRejects(
        Contracts.of(set(v -> new double[] {scratch.echo(v[0]), v[1], v[2]}), x -> 0),
        "C5",
        "several threads");
  }

  @Test
  void rejectsAProjectionThatReturnsEarlyForAMember() {
    ConstraintSet lazy =
        ConstraintSet.of(
            3,
            (v, z) -> {
              if (beyondBall(v) > 0) {
                System.arraycopy(Vectors.unit(v), 0, z, 0, 3);
              }
            });
    assertRejects(Contracts.of(lazy, this::beyondBall), "C6", "overwrite every entry");
  }

  @Test
  void rejectsAConicFormOfAnotherSet() {
    assertThat(Contracts.failures(ballWithForm(cone(1)))).isEmpty();
    assertRejects(ballWithForm(cone(1.01)), "C4", "the nearest point of the conic form");
    assertRejects(ballWithForm(cone(0.99)), "C4", "the nearest point of the conic form");
    assertRejects(ballWithForm(ConicForm.of(2)), "C4", "put the variables first");
    QuadraticForm cost = new QuadraticForm(Matrix.identity(3), new double[3], 0);
    assertRejects(ballWithForm(cone(1).minimising(cost)), "C4", "has a cost");
  }

  private static ConicForm cone(double radius) {
    Matrix shifted = Matrix.builder(4, 3).add(1, 0, 1).add(2, 1, 1).add(3, 2, 1).build();
    return ConicForm.of(3).inCone(shifted, new double[] {radius, 0, 0, 0});
  }

  private ConstraintSetContract ballWithForm(ConicForm form) {
    return Contracts.of(new WithForm(ball(1), Optional.of(form)), this::beyondBall);
  }

  private record WithForm(ConstraintSet set, Optional<ConicForm> conicForm)
      implements ConstraintSet {
    @Override
    public int dimension() {
      return set.dimension();
    }

    @Override
    public void project(double[] v, double[] result) {
      set.project(v, result);
    }
  }

  private double beyondBall(double[] x) {
    return Vectors.norm(x) - 1;
  }

  private double beyondCube(double[] x) {
    return Arrays.stream(x).map(Math::abs).max().orElseThrow() - 1;
  }

  private static ConstraintSet set(UnaryOperator<double[]> projection) {
    return ConstraintSet.of(3, (v, z) -> System.arraycopy(projection.apply(v), 0, z, 0, 3));
  }

  private static ConstraintSet ball(double radius) {
    return set(v -> Vectors.times(Math.min(1, radius / Vectors.norm(v)), v));
  }

  private static ConstraintSet cube(double diameter, double lastUpper) {
    ConstraintSet.Bounds bounds =
        new ConstraintSet.Bounds() {
          @Override
          public double lower(int variable) {
            return -1;
          }

          @Override
          public double upper(int variable) {
            return variable == 2 ? lastUpper : 1;
          }
        };
    return new Declaring(
        set(v -> Arrays.stream(v).map(t -> Math.max(-1, Math.min(1, t))).toArray()),
        diameter,
        Optional.of(bounds));
  }

  private record Declaring(ConstraintSet set, double width, Optional<Bounds> bounds)
      implements ConstraintSet {
    @Override
    public int dimension() {
      return set.dimension();
    }

    @Override
    public void project(double[] v, double[] result) {
      set.project(v, result);
    }

    @Override
    public OptionalDouble diameter() {
      return OptionalDouble.of(width);
    }
  }
}
