package org.dcadmm.consensus.internal;

import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.consensus.Strategies;

/** Makes the built-in strategies available by name. */
public final class Providers {
  private Providers() {}

  /** A provider of a strategy with no parameters. */
  private abstract static class Fixed implements ConsensusStrategyProvider {
    private final ConsensusStrategy strategy;
    private final String summary;

    Fixed(ConsensusStrategy strategy, String summary) {
      this.strategy = strategy;
      this.summary = summary;
    }

    @Override
    public String name() {
      return strategy.name();
    }

    @Override
    public String summary() {
      return summary;
    }

    @Override
    public ConsensusStrategy create(Arguments arguments) {
      return strategy;
    }
  }

  /** Provides {@link Strategies#epsilon}. */
  public static final class Epsilon extends Fixed {
    public Epsilon() {
      super(
          Strategies.epsilon(),
          "Push-sum, certified by a radius at each agent (the paper's Algorithm 1)");
    }
  }

  /** Provides {@link Strategies#box}. */
  public static final class Box extends Fixed {
    public Box() {
      super(Strategies.box(), "Push-sum, certified by a flooded box; all agents get the same bits");
    }
  }
}
