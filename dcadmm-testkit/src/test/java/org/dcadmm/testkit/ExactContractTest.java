package org.dcadmm.testkit;

import static org.dcadmm.testkit.Contracts.assertRejects;

import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategy.Promise;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;
import org.dcadmm.consensus.Strategies;
import org.junit.jupiter.api.Test;

/** The kit rejects broken strategies that promise exact or masked sums. */
class ExactContractTest {
  private static final ConsensusStrategy TREE = Strategies.tree();
  private static final ConsensusStrategy MASKED = Strategies.masked();

  @Test
  void rejectsMinimaTakenForMaxima() {
    rejects(
        "S7",
        "reduce(",
        TREE,
        context ->
            new Sound(TREE, context) {
              @Override
              public void reduce(double[] values, int sums, int maxima) {
                super.reduce(values, sums, values.length - sums);
              }
            });
  }

  @Test
  void rejectsSumsInSinglePrecision() {
    rejects(
        "S7",
        "reduce(",
        TREE,
        context ->
            new Sound(TREE, context) {
              @Override
              public void reduce(double[] values, int sums, int maxima) {
                double[] rounded = values.clone();
                for (int j = 0; j < Math.min(1, sums); j++) {
                  rounded[j] = (float) values[j];
                }
                super.reduce(rounded, sums, maxima);
              }
            });
  }

  @Test
  void rejectsANodeThatKeepsItsFirstLength() {
    rejects(
        "S7",
        "exchange 2",
        TREE,
        context ->
            new Sound(TREE, context) {
              private int length = -1;

              @Override
              public void reduce(double[] values, int sums, int maxima) {
                length = length < 0 ? values.length : length;
                super.reduce(Arrays.copyOf(values, length), sums, maxima);
              }
            });
  }

  @Test
  void rejectsBitsThatDependOnTheFaults() {
    rejects(
        "S7",
        "over perfect links",
        TREE,
        context ->
            new Sound(TREE, context) {
              @Override
              public void result(double[] result) {
                super.result(result);
                if (!context.synchronous()) {
                  nudge(result);
                }
              }
            });
  }

  @Test
  void rejectsALastMessageThatLeavesOthersWaiting() {
    rejects(
        "S7",
        "did not end",
        TREE,
        context ->
            new Sound(TREE, context) {
              @Override
              public void send(Message message) {
                if (!finished()) {
                  super.send(message);
                }
              }
            });
  }

  @Test
  void rejectsValuesReadOnceFinished() {
    rejects(
        "S5",
        "keeps an array",
        TREE,
        context ->
            new Sound(TREE, context) {
              private double[] kept = {};

              @Override
              public void reduce(double[] values, int sums, int maxima) {
                kept = values;
                super.reduce(values, sums, maxima);
              }

              @Override
              public void result(double[] result) {
                super.result(result);
                if (context.agents() == 1) {
                  System.arraycopy(kept, 0, result, 0, kept.length);
                }
              }
            });
  }

  @Test
  void rejectsRecipientsThatDependOnSharedState() {
    var made = new AtomicInteger();
    rejects(
        "S5",
        "to out-neighbours",
        TREE,
        context ->
            new Sound(TREE, context) {
              private final boolean toAll = made.incrementAndGet() % 2 == 0;

              @Override
              public void send(Message message) {
                super.send(message);
                if (toAll) {
                  message.sendToAll();
                }
              }
            });
  }

  @Test
  void rejectsAnExactNodeThatForgetsWhatItLearned() {
    rejects(
        "S6",
        "leaves something out",
        TREE,
        context ->
            new Sound(TREE, context) {
              @Override
              public void restore(double[] state) {}
            });
  }

  @Test
  void rejectsMissingMasks() {
    rejects("S8", "holds a term", MASKED, TREE);
  }

  @Test
  void rejectsADisguiseThatIsAlwaysTheSame() {
    rejects(
        "S8",
        "masks are not new",
        MASKED,
        context ->
            new Sound(TREE, context) {
              @Override
              public void reduce(double[] values, int sums, int maxima) {
                super.reduce(Arrays.stream(values).map(value -> 2 * value).toArray(), sums, maxima);
              }

              @Override
              public void result(double[] result) {
                super.result(result);
                Arrays.setAll(result, j -> result[j] / 2);
              }
            });
  }

  @Test
  void rejectsMaskedResultsThatChangeFromRunToRun() {
    var made = new AtomicInteger();
    rejects(
        "S5",
        "in a second run",
        MASKED,
        context ->
            new Sound(MASKED, context) {
              private final boolean odd = made.getAndIncrement() / context.agents() % 2 == 1;

              @Override
              public void result(double[] result) {
                super.result(result);
                if (odd) {
                  nudge(result);
                }
              }
            });
  }

  @Test
  void rejectsMaskedResultsThatChangeOnceRestored() {
    rejects(
        "S6",
        "once restored",
        MASKED,
        context ->
            new Sound(MASKED, context) {
              private boolean restored;

              @Override
              public void restore(double[] state) {
                restored = true;
              }

              @Override
              public void result(double[] result) {
                super.result(result);
                if (restored) {
                  nudge(result);
                }
              }
            });
  }

  /** Moves one sum of the kit's longest reduction by no more than rounding could. */
  private static void nudge(double[] result) {
    if (result.length > 40) {
      result[0] = Math.nextUp(result[0]);
    }
  }

  private static void rejects(
      String rule, String words, ConsensusStrategy promisingAs, ConsensusStrategy nodes) {
    var contract =
        new ConsensusStrategyContract() {
          @Override
          protected ConsensusStrategy strategy() {
            return new Promising(nodes, promisingAs.promises());
          }

          @Override
          protected long maxRounds() {
            return 2000;
          }
        };
    assertRejects(contract, rule, words);
  }

  private record Promising(ConsensusStrategy nodes, Set<Promise> promises)
      implements ConsensusStrategy {
    @Override
    public ConsensusNode node(NodeContext context) {
      return nodes.node(context);
    }
  }

  /** A sound node, for a test to spoil. */
  private static class Sound implements ConsensusNode {
    private final ConsensusNode sound;

    Sound(ConsensusStrategy strategy, NodeContext context) {
      sound = strategy.node(context);
    }

    @Override
    public void start(double[] value, double tolerance) {
      sound.start(value, tolerance);
    }

    @Override
    public void reduce(double[] values, int sums, int maxima) {
      sound.reduce(values, sums, maxima);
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
    public void result(double[] result) {
      sound.result(result);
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
