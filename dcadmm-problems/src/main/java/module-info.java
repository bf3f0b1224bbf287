import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.problems.internal.LossProviders;
import org.dcadmm.problems.internal.ObjectiveProviders;
import org.dcadmm.problems.internal.SetProviders;

/** Objectives, sets, and readers for data sets, programs and grids. */
@SuppressWarnings({"module", "requires-automatic"})
module org.dcadmm.problems {
  requires transitive org.dcadmm.core;
  requires commons.math3;
  requires ejml.core;
  requires ejml.ddense;
  requires org.slf4j;
  requires static org.jspecify;

  exports org.dcadmm.problems;
  exports org.dcadmm.problems.io;
  exports org.dcadmm.problems.model;
  exports org.dcadmm.problems.study;
  exports org.dcadmm.problems.internal.readers to
      org.dcadmm.io;

  provides ObjectiveProvider with
      ObjectiveProviders.Linear,
      ObjectiveProviders.Quadratic,
      LossProviders.LeastSquares,
      LossProviders.Logistic,
      LossProviders.Hinge,
      LossProviders.Huber,
      LossProviders.HuberNorm,
      LossProviders.Poisson,
      LossProviders.PartialLikelihood,
      LossProviders.Absolute,
      LossProviders.Quantile,
      ObjectiveProviders.L1,
      ObjectiveProviders.L2Squared,
      ObjectiveProviders.L2Norm,
      ObjectiveProviders.GroupL1,
      ObjectiveProviders.TotalVariation,
      ObjectiveProviders.NegativeLog,
      ObjectiveProviders.Entropy;
  provides ConstraintSetProvider with
      SetProviders.Box,
      SetProviders.Ball,
      SetProviders.L1Ball,
      SetProviders.Simplex,
      SetProviders.Halfspace,
      SetProviders.SecondOrderCone,
      org.dcadmm.problems.internal.SetProviders.ExponentialCone,
      org.dcadmm.problems.internal.SetProviders.PowerCone,
      SetProviders.PsdCone;
}
