package org.dcadmm.core.internal.exchange;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.Network;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.engine.FaultModel;

/**
 * All that an agent knows of the network before it starts.
 *
 * @param index its number, from 0
 * @param senders the names of its in-neighbours, in the order of its inbox
 * @param diameter D, at least 1
 * @param maxDelay how late a message can be
 * @param inStep whether all agents finish each exchange in the same round
 * @param roundBudget the most rounds that one exchange may take
 * @param patience the most rounds for which a link may be silent
 */
public record Seat(
    int index,
    int outDegree,
    List<String> senders,
    int diameter,
    int maxDelay,
    boolean inStep,
    long roundBudget,
    long patience,
    long seed) {

  /** Seats an agent under settings whose diameter, strategy and round budget are filled in. */
  public static Seat of(int index, int outDegree, List<String> senders, Settings settings) {
    FaultModel faults = FaultModel.parse(settings.faults().toString());
    boolean epochs =
        settings
            .consensus()
            .orElseThrow()
            .promises()
            .contains(ConsensusStrategy.Promise.SURVIVES_LOSS);
    return new Seat(
        index,
        outDegree,
        List.copyOf(senders),
        Math.max(1, settings.diameter().orElseThrow()),
        faults.maxDelay(),
        faults.isPerfect() || !epochs,
        settings.maxRoundsPerAverage().orElseThrow(),
        (long) (1000 * faults.slowdown()),
        settings.seed());
  }

  /** Seats every agent of a network. */
  public static List<Seat> all(Network network, List<String> names, Settings settings) {
    List<Seat> seats = new ArrayList<>();
    for (int i = 0; i < network.size(); i++) {
      List<String> senders = Arrays.stream(network.inNeighbours(i)).mapToObj(names::get).toList();
      seats.add(of(i, network.outNeighbours(i).length, senders, settings));
    }
    return seats;
  }
}
