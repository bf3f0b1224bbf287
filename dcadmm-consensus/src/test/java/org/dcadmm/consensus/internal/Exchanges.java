package org.dcadmm.consensus.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;

/**
 * Runs a series of all-reduces as the solver does. Each agent moves on in its own round, and the
 * last message of its previous exchange is repeated for it.
 */
final class Exchanges {
  private static final int ROUND_LIMIT = 100_000;

  record Faults(boolean synchronous, int maxDelay, double loss, double duplication) {
    static final Faults NONE = new Faults(true, 0, 0, 0);
    static final Faults DELAY = new Faults(true, 3, 0, 0);
    static final Faults ALL = new Faults(false, 3, 0.3, 0.2);
  }

  /** One all-reduce, with a row of values for each agent. */
  @SuppressWarnings("ArrayRecordComponent")
  record Input(double[][] values, int sums, int maxima) {}

  private record Delivery(int exchange, int sender, Message message) {}

  private record Deliveries(List<Delivery> list) implements Inbox {
    @Override
    public int size() {
      return list.size();
    }

    @Override
    public int sender(int k) {
      return list.get(k).sender();
    }

    @Override
    public Message message(int k) {
      return list.get(k).message();
    }
  }

  final ConsensusNode[] nodes;
  long rounds;
  long messages;
  long numbers;
  Consumer<Message> observer = message -> {};

  private final int[][] out;
  private final int[][] in;
  private final Faults faults;
  private final SplittableRandom random = new SplittableRandom(5);
  private final Map<Long, List<Delivery>> inFlight = new HashMap<>();

  Exchanges(ConsensusStrategy strategy, int[][] out, Faults faults) {
    int n = out.length;
    this.out = out;
    this.faults = faults;
    in = Graphs.reverse(out);
    nodes = new ConsensusNode[n];
    // The bound on the diameter is as loose as can be.
    Arrays.setAll(
        nodes,
        i ->
            strategy.node(
                new Context(
                    i, n, 0, out[i], in[i], n, faults.maxDelay(), 7, faults.synchronous())));
  }

  /** Returns each exchange's result, having checked that all agents got the same bits. */
  double[][] run(Input... inputs) {
    int n = nodes.length;
    double[][] results = new double[inputs.length][];
    int[] exchange = new int[n];
    Message[] last = new Message[n];
    double[][] lent = new double[n][];
    rounds = 0;
    messages = 0;
    numbers = 0;
    inFlight.clear();
    Arrays.setAll(lent, i -> begin(i, inputs[0]));
    for (int running = n; running > 0; rounds++) {
      assertThat(rounds).as("rounds").isLessThan(ROUND_LIMIT);
      for (int i = 0; i < n; i++) {
        if (last[i] != null) {
          post(i, exchange[i] - 1, last[i]);
        }
        if (exchange[i] < inputs.length) {
          post(i, exchange[i], send(i));
        }
      }
      for (int i = 0; i < n; i++) {
        int current = exchange[i];
        List<Delivery> due = inFlight.remove(rounds * n + i);
        if (current == inputs.length) {
          continue;
        }
        due = due == null ? new ArrayList<>() : due;
        due.removeIf(delivery -> delivery.exchange() != current);
        nodes[i].receive(new Deliveries(due));
        if (nodes[i].finished()) {
          assertThat(Arrays.equals(lent[i], inputs[current].values()[i])).isTrue();
          Arrays.fill(lent[i], Double.NaN);
          double[] result = new double[lent[i].length];
          nodes[i].result(result);
          results[current] = results[current] == null ? result : results[current];
          assertThat(Arrays.equals(result, results[current])).as("the same bits").isTrue();
          last[i] = faults.synchronous() ? null : send(i);
          if (++exchange[i] < inputs.length) {
            lent[i] = begin(i, inputs[exchange[i]]);
          } else {
            running--;
          }
        }
      }
      if (faults.synchronous()) {
        assertThat(Arrays.stream(exchange).allMatch(e -> e == exchange[0])).as("in step").isTrue();
      }
    }
    return results;
  }

  private double[] begin(int agent, Input input) {
    double[] values = input.values()[agent].clone();
    nodes[agent].reduce(values, input.sums(), input.maxima());
    return values;
  }

  private Message send(int agent) {
    var message = new Message();
    nodes[agent].send(message);
    return message;
  }

  private void post(int from, int exchange, Message message) {
    if (message.length() == 0) {
      return;
    }
    observer.accept(message);
    int[] recipients = message.recipients();
    for (int k : recipients != null ? recipients : IntStream.range(0, out[from].length).toArray()) {
      int to = out[from][k];
      messages++;
      numbers += message.length();
      int copies = random.nextDouble() < faults.duplication() ? 2 : 1;
      for (int copy = 0; copy < copies; copy++) {
        if (random.nextDouble() >= faults.loss()) {
          long due = rounds + random.nextInt(faults.maxDelay() + 1);
          inFlight
              .computeIfAbsent(due * nodes.length + to, key -> new ArrayList<>())
              .add(new Delivery(exchange, Arrays.binarySearch(in[to], from), message));
        }
      }
    }
  }
}
