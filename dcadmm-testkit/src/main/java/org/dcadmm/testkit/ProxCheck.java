package org.dcadmm.testkit;

import java.util.ArrayList;
import java.util.List;

/** O5: z is the prox of v exactly when (v − z)/step is a subgradient at z. */
final class ProxCheck {
  private final ObjectiveProbe f;

  ProxCheck(ObjectiveProbe f) {
    this.f = f;
  }

  void run(int trials) {
    for (int trial = 0; trial < trials; trial++) {
      check(f.sampler.point(), f.sampler.magnitude(-3, 3));
    }
  }

  private void check(double[] v, double step) {
    double[] z = f.prox(v, step);
    f.rule.require(
        Vectors.isFinite(z),
        "the prox of {} with step {} is {}; overwrite every entry with a finite number",
        v,
        step,
        z);
    double atZ = f.value(z);
    f.rule.require(
        Double.isFinite(atZ),
        "the prox of {} with step {} is {}, where the value is {}",
        v,
        step,
        z,
        atZ);
    double[] subgradient = Vectors.times(1 / step, Vectors.minus(v, z));
    double size = Vectors.norm(v) + Vectors.norm(z);
    for (double[] w : witnesses(v, step, z)) {
      double[] move = Vectors.minus(w, z);
      double atW = f.value(w);
      double least = atZ + Vectors.dot(subgradient, move);
      // An error of one rounding in z shifts both the subgradient and the point of contact.
      double slack =
          10
              * f.rounding(
                  atZ, atW, size * Vectors.norm(move) / step, size * Vectors.norm(subgradient));
      f.rule.require(
          atW >= least - slack,
          "the prox of {} with step {} is given as {}. Then the value at {} would be at least {}, but it is {}",
          v,
          step,
          z,
          w,
          least,
          atW);
    }
  }

  /** Other proxes are among them, because they stay on a kink or in a thin domain. */
  private List<double[]> witnesses(double[] v, double step, double[] z) {
    List<double[]> witnesses = new ArrayList<>(List.of(v, new double[v.length]));
    for (double reach : new double[] {1, 1e-2, 1e-4, 1e-6}) {
      double length = reach * f.sampler.size(z);
      for (double[] d :
          List.of(f.sampler.direction(), Vectors.unit(z), Vectors.unit(Vectors.minus(v, z)))) {
        witnesses.add(Vectors.along(z, length, d));
        witnesses.add(Vectors.along(z, -length, d));
      }
      witnesses.add(f.prox(Vectors.along(v, length, f.sampler.direction()), step));
    }
    return witnesses;
  }
}
