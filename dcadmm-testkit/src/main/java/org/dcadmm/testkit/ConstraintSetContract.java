package org.dcadmm.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.junit.jupiter.api.Test;

/**
 * Tests the rules of {@link ConstraintSet}.
 *
 * <pre>{@code
 * class DiscTest extends ConstraintSetContract {
 *   protected ConstraintSet set() {
 *     return new Disc(2);
 *   }
 *
 *   protected double violation(double[] x) {
 *     return Math.hypot(x[0], x[1]) - 2;
 *   }
 * }
 * }</pre>
 *
 * <p>Points are up to 10¹⁰⁰ away. A bounded set's projection must be accurate at the set's own size
 * even then. An unbounded set's may have rounding errors at the size of the point.
 */
public abstract class ConstraintSetContract {
  private static final double[] REACHES = {1, 1e-2, 1e-4, 1e-6};

  /** For subclasses. */
  protected ConstraintSetContract() {}

  /** Returns the set to test. A small instance, of a few variables, is the sharpest test. */
  protected abstract ConstraintSet set();

  /**
   * Returns zero or less for a member, and otherwise about the distance to the set. Write it from
   * the set's definition and not from its projection, which might be that of another set.
   */
  protected abstract double violation(double[] x);

  /** Returns the usual size of a variable. Most points are within a factor of 100 of it. */
  protected double scale() {
    return 1;
  }

  /** C1: projecting twice is projecting once. */
  @Test
  public final void c1_projectedPointsStay() {
    SetProbe set = probe("C1");
    for (double[] v : set.points()) {
      double[] z = set.project(v);
      double[] again = set.project(z);
      set.rule.require(
          Vectors.distance(z, again) <= set.rounding(v, z),
          "{} projects to {}, which projects to {}",
          v,
          z,
          again);
    }
  }

  /** C2: the projection is a member, and no member lies beyond it towards the point. */
  @Test
  public final void c2_projectionIsTheNearestMember() {
    SetProbe set = probe("C2");
    for (double[] v : set.points()) {
      double[] z = set.project(v);
      double rounding = set.rounding(v, z);
      double violation = violation(z.clone());
      set.rule.require(
          violation <= 10 * rounding,
          "{} projects to {}, which is outside the set by {}",
          v,
          z,
          violation);
      if (Vectors.distance(v, z) > 10 * rounding) {
        requireNoMemberOnTheWay(set, v, z);
        requireNoMemberBeyond(set, v, z);
      }
    }
  }

  /** C3: the extreme members in opposite directions are no further apart than declared. */
  @Test
  public final void c3_diameterIsATrueBound() {
    SetProbe set = probe("C3");
    assumeTrue(set.set.diameter().isPresent(), "It declares no diameter.");
    double declared = set.set.diameter().orElseThrow();
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] d = set.sampler.direction();
      for (int turn = 0; turn < 5; turn++) {
        double[] a = set.extreme(d);
        double[] b = set.extreme(Vectors.times(-1, d));
        double apart = Vectors.distance(a, b);
        set.rule.require(
            apart <= declared + set.rounding(a, a) + set.rounding(b, b),
            "the members {} and {} are {} apart, but the diameter is declared as {}",
            a,
            b,
            apart,
            declared);
        d = Vectors.unit(Vectors.minus(a, b));
      }
    }
  }

  /** C4: clamping to the bounds is the projection, and so is the conic form's nearest point. */
  @Test
  public final void c4_boundsDescribeTheSet() {
    SetProbe set = probe("C4");
    assumeTrue(
        set.set.bounds().isPresent() || set.set.conicForm().isPresent(),
        "It offers no bounds or conic form.");
    set.set.bounds().ifPresent(bounds -> requireClamping(set, bounds));
    set.set
        .conicForm()
        .ifPresent(
            form -> new ConicChecks(set.rule, form, set.set.dimension()).matchProjection(set));
  }

  private static void requireClamping(SetProbe set, ConstraintSet.Bounds bounds) {
    for (int j = 0; j < set.set.dimension(); j++) {
      set.rule.require(
          bounds.lower(j) <= bounds.upper(j),
          "variable {} has the bounds {} and {}",
          j,
          bounds.lower(j),
          bounds.upper(j));
    }
    for (double[] v : set.points()) {
      double[] clamped = new double[v.length];
      Arrays.setAll(clamped, j -> Math.max(bounds.lower(j), Math.min(bounds.upper(j), v[j])));
      double[] z = set.project(v);
      set.rule.require(
          Vectors.distance(z, clamped) <= set.rounding(v, z),
          "{} projects to {}, but the bounds clamp it to {}",
          v,
          z,
          clamped);
    }
  }

  /** C5: calls change no input, and give the same bits in any order and on several threads. */
  @Test
  public final void c5_callsArePureAndThreadSafe() {
    ConstraintSet set = set();
    Sampler sampler = new Sampler(set.dimension(), scale());
    List<double[]> points = Stream.generate(sampler::point).limit(5 * Sampler.TRIALS).toList();
    Purity.check(new Rule("C5"), "project", v -> SetProbe.project(set, v), points);
  }

  /** C6: no entry of a projection depends on what the array held, for members or other points. */
  @Test
  public final void c6_projectionOverwritesItsResult() {
    ConstraintSet set = set();
    Rule rule = new Rule("C6");
    Sampler sampler = new Sampler(set.dimension(), scale());
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      // Midway between two members is usually strictly inside, where an early return is tempting.
      double[] a = overwritten(rule, set, sampler.point());
      double[] b = overwritten(rule, set, sampler.point());
      overwritten(rule, set, a);
      overwritten(rule, set, Vectors.along(a, 0.5, Vectors.minus(b, a)));
    }
  }

  private static double[] overwritten(Rule rule, ConstraintSet set, double[] v) {
    Overwriting.check(rule, "the projection", v, v.length, z -> set.project(v.clone(), z));
    return SetProbe.project(set, v.clone());
  }

  /** Catches a projection on a smaller set than the one defined. */
  private void requireNoMemberOnTheWay(SetProbe set, double[] v, double[] z) {
    double[] towards = Vectors.unit(Vectors.minus(v, z));
    for (double reach : REACHES) {
      double length =
          Math.min(
              Vectors.distance(v, z),
              Math.max(reach * set.sampler.size(z), 10 * set.rounding(v, z)));
      double[] w = Vectors.along(z, length, towards);
      set.rule.require(
          violation(w.clone()) > 0, "{} projects to {}, but the member {} is nearer", v, z, w);
    }
  }

  /** The condition for a minimum: (v − z)ᵀ(w − z) ≤ 0 for every member w. */
  private static void requireNoMemberBeyond(SetProbe set, double[] v, double[] z) {
    double[] towards = Vectors.unit(Vectors.minus(v, z));
    for (double reach : REACHES) {
      for (double[] d : List.of(towards, set.sampler.direction(), set.sampler.direction())) {
        double[] beside = Vectors.along(z, reach * set.sampler.size(z), d);
        double[] w = set.project(beside);
        double[] move = Vectors.minus(w, z);
        double slack =
            set.rounding(beside, w)
                + set.rounding(v, z) * (1 + Vectors.norm(move) / Vectors.distance(v, z));
        set.rule.require(
            Vectors.dot(towards, move) <= slack,
            "{} projects to {}, but moving from there towards the member {} comes nearer",
            v,
            z,
            w);
      }
    }
  }

  private SetProbe probe(String rule) {
    return new SetProbe(new Rule(rule), set(), scale());
  }
}
