package com.example.plugin;

import java.util.Optional;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.ToleranceSchedule;

/** A tolerance that starts at 1 and halves after every so many iterations. */
public record Halving(int period) implements ToleranceSchedule {
  /** Checks the period. */
  public Halving {
    if (period < 1) {
      throw new InvalidInputException("'period' is " + period + ". Give at least 1.");
    }
  }

  @Override
  public double at(int k) {
    return Math.max(Double.MIN_NORMAL, Math.scalb(1.0, -((k - 1) / period)));
  }

  @Override
  public Optional<Boolean> summable() {
    return Optional.of(true);
  }

  @Override
  public String name() {
    return "halving:" + period;
  }
}
