package org.dcadmm.examples;

import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.testkit.ConsensusStrategyContract;

class GossipTest extends ConsensusStrategyContract {
  @Override
  protected ConsensusStrategy strategy() {
    return new CustomStrategy.Gossip(6);
  }
}
