package com.example.plugin;

import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategyProvider;

/** Makes {@link MinMax} available as {@code min-max}. */
public final class MinMaxProvider implements ConsensusStrategyProvider {
  @Override
  public String name() {
    return "min-max";
  }

  @Override
  public String summary() {
    return "Push-sum, stopped by the range of the estimates";
  }

  @Override
  public ConsensusStrategy create(Arguments arguments) {
    return new MinMax();
  }
}
