package org.dcadmm.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.api.ConsensusStrategy.Promise.ACCURACY;
import static org.dcadmm.api.ConsensusStrategy.Promise.IDENTICAL_RESULTS;
import static org.dcadmm.api.ConsensusStrategy.Promise.SURVIVES_DELAY;
import static org.dcadmm.api.ConsensusStrategy.Promise.SURVIVES_LOSS;
import static org.dcadmm.testkit.Contracts.assertRejects;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategy.Promise;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;
import org.dcadmm.consensus.Strategies;
import org.junit.jupiter.api.Test;

class ConsensusStrategyContractTest {
  @Test
  void rejectsANodeThatWaitsForAHopelessTolerance() {
    rejects(
        "S1",
        "2.2250738585072014E-308",
        context ->
            new Sound(context) {
              private boolean hopeless;

              @Override
              public void update(double[] value, double tolerance) {
                hopeless = tolerance < 1e-200;
                super.update(value, tolerance);
              }

              @Override
              public boolean finished() {
                return !hopeless && super.finished();
              }
            });
  }

  @Test
  void rejectsNodesThatFinishApart() {
    rejects(
        "S2",
        "same round",
        context ->
            new Sound(context) {
              @Override
              public boolean finished() {
                return context.index() == 3 || super.finished();
              }

              @Override
              public void result(double[] average) {
                Arrays.fill(average, 0);
              }
            });
  }

  @Test
  void rejectsAResultThatDriftsOnceFinished() {
    ConsensusStrategy drifting =
        context ->
            new Sound(Strategies.lossTolerant().node(context)) {
              private int rounds;

              @Override
              public void receive(Inbox inbox) {
                rounds++;
                super.receive(inbox);
              }

              @Override
              public void result(double[] average) {
                super.result(average);
                average[0] += 1e-12 * rounds;
              }
            };
    rejects("S2", "a round later", promising(drifting, SURVIVES_LOSS));
  }

  @Test
  void rejectsANarrowMissOfTheTolerance() {
    assertThat(Contracts.failures(Contracts.ofStrategy(lazy(Vectors::norm)))).isEmpty();
    rejects("S3", "from the true", lazy(error -> Vectors.norm(error) / 1.02));
    rejects(
        "S3",
        "from the true",
        lazy(error -> Arrays.stream(error).map(Math::abs).max().orElseThrow()));
  }

  @Test
  void rejectsEachFalsePromise() {
    rejects("S3", "from the true", promising(Strategies.weightBalancing(), ACCURACY));
    rejects("S3", "not identical", promising(Strategies.epsilon(), ACCURACY, IDENTICAL_RESULTS));
    rejects("S3", "faults delay=", promising(Strategies.epsilon(), ACCURACY, SURVIVES_DELAY));
    rejects("S3", "faults delay=", promising(Strategies.weightBalancing(), SURVIVES_DELAY));
    rejects("S3", "faults ", promising(Strategies.delayTolerant(), ACCURACY, SURVIVES_LOSS));
  }

  @Test
  void rejectsAnInexactStrategyThatForgetsItsMass() {
    ConsensusStrategy forgetful =
        context ->
            new Sound(Strategies.weightBalancing().node(context)) {
              @Override
              public void update(double[] value, double tolerance) {
                start(value, tolerance);
              }
            };
    rejects("S4", "from the true", promising(forgetful));
  }

  @Test
  void rejectsNodesThatShareMemory() {
    Map<Integer, double[]> board = new TreeMap<>();
    rejects(
        "S5",
        "when replayed",
        context ->
            new Sound(context) {
              @Override
              public void start(double[] value, double tolerance) {
                board.put(context.index(), value.clone());
                super.start(value, tolerance);
              }

              @Override
              public void result(double[] average) {
                Arrays.setAll(
                    average,
                    j ->
                        IntStream.range(0, context.agents())
                            .mapToDouble(i -> board.get(i)[j])
                            .average()
                            .orElseThrow());
              }
            });
  }

  @Test
  void rejectsNodesThatChangeOrKeepWhatTheyAreLent() {
    rejects(
        "S5",
        "changed its value",
        context ->
            new Sound(context) {
              @Override
              public void start(double[] value, double tolerance) {
                super.start(value, tolerance);
                value[0] = 0;
              }
            },
        IDENTICAL_RESULTS);
    rejects(
        "S5",
        "changed a message",
        context ->
            new Sound(context) {
              @Override
              public void receive(Inbox inbox) {
                super.receive(inbox);
                if (context.agents() == 2) {
                  inbox.message(0).numbers()[0] = 0.125;
                }
              }
            });
    rejects(
        "S5",
        "keeps an array",
        context ->
            new Sound(context) {
              private double[] kept = {};

              @Override
              public void start(double[] value, double tolerance) {
                kept = value;
                super.start(value, tolerance);
              }

              @Override
              public void result(double[] average) {
                super.result(average);
                average[0] += 0 * kept[0];
              }
            });
  }

  @Test
  void rejectsARestoreThatForgets() {
    rejects(
        "S6",
        "leaves something out",
        context ->
            new Sound(context) {
              @Override
              public void restore(double[] state) {}
            });
  }

  private static void rejects(String rule, String words, ConsensusStrategy broken) {
    assertRejects(Contracts.ofStrategy(broken), rule, words);
  }

  private static void rejects(String rule, String words, ConsensusStrategy broken, Promise only) {
    rejects(rule, words, promising(broken, only));
  }

  /** Its nodes return their own values whenever those are within the tolerance by the measure. */
  private static ConsensusStrategy lazy(ToDoubleFunction<double[]> measure) {
    return context ->
        new Sound(context) {
          private double[] own = {};
          private double allowed;

          @Override
          public void start(double[] value, double tolerance) {
            own = value.clone();
            allowed = 0.999 * tolerance;
            super.start(value, Math.max(Double.MIN_NORMAL, 0.001 * tolerance));
          }

          @Override
          public void update(double[] value, double tolerance) {
            start(value, tolerance);
          }

          @Override
          public void result(double[] average) {
            super.result(average);
            if (measure.applyAsDouble(Vectors.minus(own, average)) <= allowed) {
              System.arraycopy(own, 0, average, 0, own.length);
            }
          }
        };
  }

  private static ConsensusStrategy promising(ConsensusStrategy nodes, Promise... promises) {
    return new Promising(nodes, Set.of(promises));
  }

  private record Promising(ConsensusStrategy nodes, Set<Promise> promises)
      implements ConsensusStrategy {
    @Override
    public ConsensusNode node(NodeContext context) {
      return nodes.node(context);
    }
  }

  /** A sound node, by default that of {@code box}, for a test to spoil. */
  private static class Sound implements ConsensusNode {
    private final ConsensusNode sound;

    Sound(NodeContext context) {
      this(Strategies.box().node(context));
    }

    Sound(ConsensusNode sound) {
      this.sound = sound;
    }

    @Override
    public void start(double[] value, double tolerance) {
      sound.start(value, tolerance);
    }

    @Override
    public void update(double[] value, double tolerance) {
      sound.update(value, tolerance);
    }

    @Override
    public void send(Message message) {
      sound.send(message);
    }

    @Override
    public void receive(Inbox inbox) {
      sound.receive(inbox);
    }

    @Override
    public boolean finished() {
      return sound.finished();
    }

    @Override
    public void result(double[] average) {
      sound.result(average);
    }

    @Override
    public double[] save() {
      return sound.save();
    }

    @Override
    public void restore(double[] state) {
      sound.restore(state);
    }
  }
}
