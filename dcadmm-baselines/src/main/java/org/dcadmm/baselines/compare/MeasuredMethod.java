package org.dcadmm.baselines.compare;

import java.util.List;
import java.util.Optional;

/** A run's convergence history, with what ran and the optimum's objective. */
record MeasuredMethod(String method, Choice choice, ConvergenceHistory run, double least)
    implements MethodResult {
  @Override
  public String setting() {
    return run.setting();
  }

  @Override
  public Termination termination() {
    return run.termination();
  }

  @Override
  public List<Iteration> history() {
    return run.iterations();
  }

  @Override
  public Optional<Iteration> reaching(double level) {
    return run.reaching(level);
  }

  @Override
  public double lastResidual() {
    return run.lastResidual();
  }

  @Override
  public double objective() {
    return run.objective();
  }

  @Override
  public double objectiveError() {
    return Math.abs(objective() - least) / (least == 0 ? 1 : Math.abs(least));
  }
}
