package com.example.plugin;

import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.testkit.ConsensusStrategyContract;

class MinMaxTest extends ConsensusStrategyContract {
  @Override
  protected ConsensusStrategy strategy() {
    return new MinMax();
  }
}
