package org.dcadmm.api;

/** Makes a {@link ConsensusStrategy} available by name. */
public interface ConsensusStrategyProvider extends Provider<ConsensusStrategy> {}
