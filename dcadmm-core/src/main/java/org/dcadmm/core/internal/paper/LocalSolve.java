package org.dcadmm.core.internal.paper;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.local.Fista;
import org.dcadmm.core.internal.local.NewtonSystem;
import org.dcadmm.core.internal.local.ProxOfSum;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.state.StateCodec;
import org.jspecify.annotations.Nullable;

/** Step 1 of Algorithm 2: a cached factorisation where it is a linear system, else FISTA. */
final class LocalSolve {
  /** The local error allowed, as a share of the iteration's own residual. */
  private static final double SHARE = 0.01;

  private final Lagrangian lagrangian;
  private final double gamma;
  private final OptionalDouble fixedTolerance;
  private final Fista fista;
  private final @Nullable NewtonSystem system;
  private final double[] gradient;
  private double firstResidual;

  LocalSolve(
      LocalModel model,
      Lagrangian lagrangian,
      double gamma,
      OptionalDouble fixedTolerance,
      Runnable checkHalt) {
    this.lagrangian = lagrangian;
    this.gamma = gamma;
    this.fixedTolerance = fixedTolerance;
    gradient = new double[model.dimension];
    List<Block> nonsmooth = model.blocks.subList(1, model.blocks.size());
    fista = new Fista(lagrangian, new ProxOfSum(nonsmooth), model.dimension, gamma, checkHalt);
    boolean linear =
        model.smooth.isQuadratic()
            && nonsmooth.stream().allMatch(block -> block.size() == 0)
            && IntStream.range(0, model.rows.size()).allMatch(model.rows::isEquality);
    system = linear ? factorised(model, gamma) : null;
  }

  /** Moves x to the minimiser, given the network's largest residual in the last iteration. */
  void minimise(double[] x, int k, double residual) {
    if (system != null) {
      lagrangian.evaluate(x, gradient);
      system.solve(gradient);
      Vectors.addScaled(-1, gradient, x);
    } else if (fixedTolerance.isPresent()) {
      fista.minimise(x, 0, fixedTolerance.getAsDouble());
    } else {
      if (firstResidual == 0) {
        lagrangian.evaluate(x, gradient);
        firstResidual = Double.isFinite(residual) ? residual : Vectors.norm(gradient) / gamma;
      }
      // The proofs assume exact solves. The cap keeps the errors summable, which is enough.
      double allowed = SHARE * Math.min(residual, firstResidual / ((double) k * k));
      fista.minimise(x, gamma * allowed, 0);
    }
  }

  void transfer(StateCodec codec) {
    firstResidual = codec.number(firstResidual);
    fista.transfer(codec);
  }

  private static @Nullable NewtonSystem factorised(LocalModel model, double gamma) {
    NewtonSystem system =
        NewtonSystem.of(model.smooth, List.of(model.rows), model.dimension, false);
    double[][] weights = {Vectors.filled(model.rows.size(), gamma)};
    system.factor(
        new double[model.dimension],
        new double[][] {Vectors.filled(model.dimension, gamma)},
        weights);
    return system.isComplete() ? system : null;
  }
}
