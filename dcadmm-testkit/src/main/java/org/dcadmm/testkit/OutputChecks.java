package org.dcadmm.testkit;

import java.util.function.Consumer;
import org.dcadmm.api.Objective;

/** O9: every method of an objective that fills an array fills all of it. */
final class OutputChecks {
  private final ObjectiveProbe f;

  OutputChecks(ObjectiveProbe f) {
    this.f = f;
  }

  void run() {
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] v = f.point();
      double step = f.sampler.magnitude(-3, 3);
      f.objective
          .prox()
          .ifPresent(prox -> check("the prox", v, v.length, z -> prox.apply(v.clone(), step, z)));
      double[] x = f.inside(f.sampler.point());
      if (f.isInside(x)) {
        derivatives(x);
        f.objective.sampleLoss().ifPresent(loss -> sampleLoss(loss, x));
      }
    }
  }

  private void derivatives(double[] x) {
    int p = x.length;
    f.objective
        .gradient()
        .ifPresent(gradient -> check("the gradient", x, p, g -> gradient.evaluate(x.clone(), g)));
    f.objective
        .hessian()
        .ifPresent(
            hessian -> {
              check("the Hessian's diagonal", x, p, d -> hessian.diagonal(x.clone(), d));
              if (f.hasSmallHessian()) {
                check("the Hessian", x, p * p, h -> hessian.full(x.clone(), h));
              }
            });
  }

  private void sampleLoss(Objective.SampleLoss loss, double[] x) {
    double[] z = f.products(loss.matrix(), x);
    int m = z.length;
    check("the sample loss's slopes", x, m, out -> loss.evaluate(z.clone(), out, new double[m]));
    check(
        "the sample loss's curvatures", x, m, out -> loss.evaluate(z.clone(), new double[m], out));
  }

  private void check(String name, double[] input, int length, Consumer<double[]> call) {
    Overwriting.check(f.rule, name, input, length, call);
  }
}
