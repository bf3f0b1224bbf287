package org.dcadmm.cluster.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.SolveException;

/**
 * Adds up an array from each host, apart from the rounds. If the run's strategy masks, each host
 * runs one of its nodes on a complete network, with an all-gather for each round.
 */
final class HostSum {
  private HostSum() {}

  static boolean masks(ConsensusStrategy strategy) {
    return strategy.promises().contains(ConsensusStrategy.Promise.MASKED);
  }

  static double[] of(double[] terms, ConsensusStrategy strategy, Job job, Mesh mesh) {
    if (masks(strategy)) {
      return masked(
          terms, strategy, new Complete(job.self(), job.hosts().size(), terms.length), mesh);
    }
    double[] total = new double[terms.length];
    for (double[] part :
        mesh.allGather(
            new Encoder(256).numbers(terms).toBytes(), one -> new Decoder(one).numbers())) {
      if (part.length != total.length) {
        throw new SolveException(
            "The hosts disagree on what to add up. Run the same dcadmm on all.");
      }
      Arrays.setAll(total, k -> total[k] + part[k]);
    }
    return total;
  }

  private static double[] masked(
      double[] terms, ConsensusStrategy strategy, Complete network, Mesh mesh) {
    ConsensusNode node = strategy.node(network);
    node.reduce(terms, terms.length, 0);
    do {
      var message = new Message();
      node.send(message);
      int[] chosen = message.recipients();
      IntStream recipients =
          chosen == null ? IntStream.range(0, network.outDegree()) : Arrays.stream(chosen);
      byte[] part =
          new Encoder(256)
              .list(recipients.mapToObj(network::outNeighbour).toList(), Encoder::int32)
              .numbers(message.numbers(), message.length())
              .toBytes();
      List<Addressed> all = mesh.allGather(part, Addressed::decode);
      node.receive(
          new Arrivals(
              all,
              network,
              IntStream.range(0, network.inDegree())
                  .filter(k -> all.get(network.inNeighbour(k)).to.contains(network.index))
                  .boxed()
                  .toList()));
    } while (!node.finished());
    double[] total = new double[terms.length];
    node.result(total);
    return total;
  }

  private record Addressed(List<Integer> to, Message message) {
    static Addressed decode(byte[] bytes) {
      var in = new Decoder(bytes);
      var read = new Addressed(in.list(Decoder::int32), new Message());
      in.numbers(read.message::reserve);
      in.end();
      return read;
    }
  }

  private record Arrivals(List<Addressed> all, Complete network, List<Integer> senders)
      implements Inbox {
    @Override
    public int size() {
      return senders.size();
    }

    @Override
    public int sender(int k) {
      return senders.get(k);
    }

    @Override
    public Message message(int k) {
      return all.get(network.inNeighbour(sender(k))).message;
    }
  }

  private record Complete(
      int index,
      int agents,
      int dimension,
      int inDegree,
      int outDegree,
      int diameter,
      int maxDelay,
      long seed,
      boolean synchronous)
      implements NodeContext {
    Complete(int index, int hosts, int dimension) {
      this(index, hosts, dimension, hosts - 1, hosts - 1, 1, 0, 0, true);
    }

    @Override
    public int inNeighbour(int k) {
      return k < index ? k : k + 1;
    }

    @Override
    public int outNeighbour(int k) {
      return inNeighbour(k);
    }
  }
}
