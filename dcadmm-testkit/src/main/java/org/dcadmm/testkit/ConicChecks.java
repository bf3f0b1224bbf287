package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.function.Supplier;
import org.dcadmm.api.ConicForm;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;

/** O6 and C4 for a conic form: solving it gives the objective's value or the set's projection. */
final class ConicChecks {
  private static final int TRIALS = 8;
  private static final double ACCURACY = 1e-5;

  private final Rule rule;
  private final ConicForm form;
  private final ConicProgram program;
  private int solved;

  ConicChecks(Rule rule, ConicForm form, int dimension) {
    rule.require(
        form.columns() >= dimension,
        "the conic form has {} columns for {} variables; put the variables first, then the auxiliary ones",
        form.columns(),
        dimension);
    this.rule = rule;
    this.form = form;
    program = new ConicProgram(form);
  }

  void matchValue(ObjectiveProbe f) {
    form.cost().ifPresent(cost -> new ValueChecks(f).requireSymmetric(cost.matrix()));
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] x = f.inside(point(f.sampler, trial));
      double value = f.value(x);
      if (!f.isInside(x)) {
        continue;
      }
      Result least = solve(() -> program.leastCostAt(x), x);
      rule.require(
          least.status() != Status.SOLVED
              || Math.abs(least.objective() - value)
                  <= ACCURACY / ObjectiveProbe.ROUNDING * f.rounding(value) + 1e-7,
          "at {} the value is {}, but the least cost of the conic form is {}",
          x,
          value,
          least.objective());
    }
    requireSomeSolved();
  }

  void matchProjection(SetProbe set) {
    rule.require(
        form.cost().isEmpty(), "the conic form of a set has a cost; leave out minimising()");
    double[] member = set.project(new double[set.set.dimension()]);
    for (int trial = 0; trial < TRIALS; trial++) {
      // Opposite points, so that a missing constraint cannot hide on one side.
      double[] offset = point(set.sampler, trial);
      for (double side : new double[] {1, -1}) {
        double[] v = Vectors.along(member, side, offset);
        double[] z = set.project(v);
        Result nearest = solve(() -> program.nearestTo(v), v);
        double[] x = Arrays.copyOf(nearest.x(), v.length);
        rule.require(
            nearest.status() != Status.SOLVED
                || Vectors.distance(x, z) <= 10 * ACCURACY * set.sampler.size(v),
            "{} projects to {}, but the nearest point of the conic form is {}",
            v,
            z,
            x);
      }
    }
    requireSomeSolved();
  }

  /** Sizes rise evenly from a tenth of the scale to thirty times it. */
  private static double[] point(Sampler sampler, int trial) {
    double size = sampler.scale() * Math.pow(10, 2.5 * trial / (TRIALS - 1) - 1);
    return Vectors.times(size, Vectors.unit(sampler.genericPoint()));
  }

  private Result solve(Supplier<Result> solving, double[] x) {
    Result result = rule.attempt(solving, "solving the conic form for {}", x);
    rule.require(
        result.status() != Status.INFEASIBLE && result.status() != Status.UNBOUNDED,
        "for {} the conic form is {}; check the signs of its rows and the bounds of its auxiliary variables",
        x,
        result.status());
    solved += result.status() == Status.SOLVED ? 1 : 0;
    return result;
  }

  private void requireSomeSolved() {
    rule.require(
        2 * solved >= TRIALS,
        "the conic form was solved at only {} points; test a smaller or better scaled instance",
        solved);
  }
}
