import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.consensus.internal.Providers;

/** Ways to average vectors over a directed network. */
module org.dcadmm.consensus {
  requires transitive org.dcadmm.api;
  requires static org.jspecify;

  exports org.dcadmm.consensus;

  provides ConsensusStrategyProvider with
      Providers.Epsilon,
      Providers.Box,
      Providers.Quantised,
      Providers.ExactRatio,
      Providers.DelayTolerant,
      Providers.LossTolerant,
      Providers.WeightBalancing,
      Providers.Tree,
      Providers.Masked;
}
