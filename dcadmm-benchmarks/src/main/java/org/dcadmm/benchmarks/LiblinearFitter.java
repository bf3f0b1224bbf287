package org.dcadmm.benchmarks;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Model;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;

/** liblinear-java's L1R_LR, which minimises ‖x‖₁ + C·loss, so C = 1/θ. */
final class LiblinearFitter implements Fitter {
  private final Problem problem = new Problem();
  private final double lossWeight;

  LiblinearFitter(Classification data) {
    Linear.disableDebugOutput();
    lossWeight = 1 / data.theta();
    problem.n = data.features();
    problem.bias = -1;
    problem.x = new Feature[data.samples()][];
    problem.y = new double[data.samples()];
    for (Classification.Shard shard : data.shards()) {
      for (int r = 0; r < shard.features().rows(); r++, problem.l++) {
        problem.x[problem.l] = row(shard.features(), r);
        problem.y[problem.l] = shard.label(r);
      }
    }
  }

  private static Feature[] row(Matrix a, int r) {
    return IntStream.range(a.rowStart(r), a.rowStart(r + 1))
        .mapToObj(k -> new FeatureNode(a.column(r, k) + 1, a.values()[k]))
        .toArray(Feature[]::new);
  }

  @Override
  public double[] fit(double tolerance) {
    Model model = Linear.train(problem, new Parameter(SolverType.L1R_LR, lossWeight, tolerance));
    int sign = model.getLabels()[0]; // The weights score the first label.
    return Arrays.stream(model.getFeatureWeights()).map(weight -> sign * weight).toArray();
  }
}
