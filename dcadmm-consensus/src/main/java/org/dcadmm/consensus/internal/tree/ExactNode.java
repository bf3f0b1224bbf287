package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;
import org.dcadmm.consensus.internal.tree.Phase.Output;
import org.jspecify.annotations.Nullable;

/**
 * Runs each exchange as a reduction, which a set-up phase may precede.
 *
 * <p>A message has a section for each phase that has something to send: one number for its length
 * and phase, and then its numbers. Unless links are synchronous, the set-up is repeated beside the
 * reduction until the total shows that every agent has completed it.
 */
abstract class ExactNode implements ConsensusNode {
  private static final int SET_UP = 0;
  private static final int REDUCTION = 1;
  private static final int[] NOBODY = {};

  final NodeContext context;
  private final boolean synchronous;
  private final int roundsPerStep;
  private @Nullable Terms terms;
  private @Nullable Phase setUp;
  private @Nullable Reduction reduction;
  private double @Nullable [] total;
  private int divisor;
  private int roundInStep;
  private int steps;

  ExactNode(NodeContext context) {
    this.context = context;
    synchronous = context.synchronous();
    roundsPerStep = synchronous ? 1 + context.maxDelay() : 1;
  }

  /** Returns the phase that must precede this reduction, if any. */
  abstract @Nullable Phase setUp(Terms terms);

  /** Takes in a finished set-up, and returns the total if that gave it too. */
  abstract double @Nullable [] completeSetUp(Phase setUp, Terms terms);

  abstract Reduction reduction(Terms terms);

  /** Returns the result that a reduction's total stands for. */
  double[] decode(double[] total, Terms terms) {
    return total;
  }

  @Override
  public final void start(double[] value, double tolerance) {
    reduce(value.clone(), value.length, 0);
    divisor = context.agents();
  }

  @Override
  public final void reduce(double[] values, int sums, int maxima) {
    if (sums < 0 || maxima < 0 || maxima > values.length - sums) {
      throw new IllegalArgumentException(
          "%d values cannot hold %d sums and %d maxima.".formatted(values.length, sums, maxima));
    }
    begin(new Terms(values, sums, maxima, 0));
  }

  @Override
  public final void reduceModular(double[] values, int residues) {
    if (residues < 0 || residues > values.length) {
      throw new IllegalArgumentException(
          "%d values cannot hold %d residues.".formatted(values.length, residues));
    }
    begin(new Terms(values, values.length, 0, residues));
  }

  private void begin(Terms given) {
    Phase first = setUp(given);
    begin(first == null ? reduction(given) : null);
    terms = given;
    setUp = first;
  }

  /** Begins an exchange that needs no set-up. */
  final void begin(@Nullable Reduction given) {
    terms = new Terms(new double[0], 0, 0, 0);
    total = null;
    divisor = 1;
    roundInStep = 0;
    steps = 0;
    setUp = null;
    reduction = given;
  }

  @Override
  public final void send(Message message) {
    boolean due = roundInStep == 0 && !(synchronous && total != null);
    Output first = due && setUp != null ? setUp.send() : null;
    Output second = due && reduction != null ? reduction.send() : null;
    double[] numbers = message.reserve(Math.addExact(length(first), length(second)));
    write(second, REDUCTION, numbers, write(first, SET_UP, numbers, 0));
    int[] recipients = union(first, second);
    if (recipients == null) {
      message.sendToAll();
    } else {
      message.sendTo(recipients);
    }
  }

  @Override
  public final void receive(Inbox inbox) {
    if (total != null) {
      return;
    }
    Phase phase = reduction != null ? reduction : Objects.requireNonNull(setUp);
    int tag = reduction != null ? REDUCTION : SET_UP;
    for (int k = 0; k < inbox.size(); k++) {
      Message message = inbox.message(k);
      double[] numbers = message.numbers();
      for (int at = 0; at < message.length(); ) {
        long header = (long) numbers[at++];
        int end = at + (int) (header / 2);
        if (header % 2 == tag) {
          phase.receive(inbox.sender(k), numbers, at, end);
        }
        at = end;
      }
    }
    if (++roundInStep == roundsPerStep) {
      roundInStep = 0;
      if (phase.finished(++steps)) {
        advance(phase, Objects.requireNonNull(terms));
      }
    }
  }

  private void advance(Phase finished, Terms terms) {
    if (reduction != null) {
      total = decode(reduction.total(), terms);
      setUp = null;
      return;
    }
    total = completeSetUp(finished, terms);
    reduction = total == null ? reduction(terms) : null;
    setUp = synchronous ? null : setUp;
    steps = 0;
  }

  @Override
  public final boolean finished() {
    return total != null;
  }

  @Override
  public final void result(double[] result) {
    double[] values = Objects.requireNonNull(total, "The exchange has not finished.");
    for (int j = 0; j < values.length; j++) {
      // Which of two NaNs an addition keeps is up to the machine.
      result[j] = Double.isNaN(values[j]) ? Double.NaN : values[j];
    }
    for (int j = 0; divisor > 1 && j < values.length; j++) {
      result[j] /= divisor;
    }
  }

  private static int length(@Nullable Output output) {
    return output == null ? 0 : 1 + output.length();
  }

  private static int write(@Nullable Output output, int tag, double[] numbers, int from) {
    int at = from;
    if (output != null) {
      numbers[at++] = 2.0 * output.length() + tag;
      for (double[] part : output.parts()) {
        System.arraycopy(part, 0, numbers, at, part.length);
        at += part.length;
      }
    }
    return at;
  }

  private static int @Nullable [] union(@Nullable Output first, @Nullable Output second) {
    if (first == null || second == null) {
      return first != null ? first.recipients() : second != null ? second.recipients() : NOBODY;
    }
    int[] some = first.recipients();
    int[] others = second.recipients();
    return some == null || others == null
        ? null
        : IntStream.concat(Arrays.stream(some), Arrays.stream(others)).distinct().toArray();
  }
}
