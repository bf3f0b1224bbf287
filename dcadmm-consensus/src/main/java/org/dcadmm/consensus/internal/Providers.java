package org.dcadmm.consensus.internal;

import java.util.List;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Parameter;
import org.dcadmm.consensus.Strategies;

/** Makes the built-in strategies available by name. */
public final class Providers {
  private Providers() {}

  /** A provider that needs no arguments. */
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

  /** Provides {@link Strategies#quantised(int)}. */
  public static final class Quantised extends Fixed {
    public Quantised() {
      super(Strategies.quantised(), "Box consensus on differences that are rounded to a few bits");
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(
          Parameter.optional(
              "bits",
              Parameter.Kind.NUMBER,
              "bits for each coordinate, from 1 to 32; by default 4"));
    }

    @Override
    public ConsensusStrategy create(Arguments arguments) {
      return arguments.has("bits")
          ? Strategies.quantised(whole(arguments, "bits", Integer.SIZE))
          : super.create(arguments);
    }
  }

  /** Provides {@link Strategies#exactRatio()}. */
  public static final class ExactRatio extends Fixed {
    public ExactRatio() {
      super(
          Strategies.exactRatio(),
          "Push-sum extrapolated to its limit in finite time; falls back on epsilon");
    }
  }

  /** Provides {@link Strategies#delayTolerant()}. */
  public static final class DelayTolerant extends Fixed {
    public DelayTolerant() {
      super(Strategies.delayTolerant(), "Box consensus for links with bounded delays");
    }
  }

  /** Provides {@link Strategies#lossTolerant()}. */
  public static final class LossTolerant extends Fixed {
    public LossTolerant() {
      super(
          Strategies.lossTolerant(),
          "Running sums, for links that delay, lose, repeat and reorder");
    }
  }

  /** Provides {@link Strategies#tree()}. */
  public static final class Tree extends Fixed {
    public Tree() {
      super(Strategies.tree(), "Exact sums over spanning trees, on perfect or faulty links");
    }
  }

  /** Provides {@link Strategies#masked()}. */
  public static final class Masked extends Fixed {
    public Masked() {
      super(Strategies.masked(), "Tree on masked values: no message shows one agent's terms");
    }
  }

  /** Provides {@link Strategies#weightBalancing()}. */
  public static final class WeightBalancing extends Fixed {
    public WeightBalancing() {
      super(
          Strategies.weightBalancing(),
          "A fixed number of rounds with balanced weights; certifies nothing");
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(
          Parameter.optional(
              "rounds",
              Parameter.Kind.NUMBER,
              "rounds for each average; by default half the square of the diameter bound"));
    }

    @Override
    public ConsensusStrategy create(Arguments arguments) {
      return arguments.has("rounds")
          ? Strategies.weightBalancing(whole(arguments, "rounds", Integer.MAX_VALUE))
          : super.create(arguments);
    }
  }

  private static int whole(Arguments arguments, String name, int most) {
    double value = arguments.number(name);
    if (value != (int) value) {
      throw new InvalidInputException(
          "'" + name + "' is " + value + ". Give a whole number from 1 to " + most + ".");
    }
    return (int) value;
  }
}
