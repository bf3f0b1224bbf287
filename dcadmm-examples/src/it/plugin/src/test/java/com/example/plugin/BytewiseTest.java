package com.example.plugin;

import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.testkit.ConsensusStrategyContract;

class BytewiseTest extends ConsensusStrategyContract {
  @Override
  protected ConsensusStrategy strategy() {
    return new Bytewise();
  }
}
