package org.dcadmm.core.internal.state;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.exchange.Seat;
import org.dcadmm.core.internal.model.Vectors;

/**
 * Tells one run from another. Plug-ins are opaque, so they are probed at a fixed point. Probes are
 * compared up to rounding, which differs between processors.
 */
public final class Fingerprint {
  final double[] numbers;

  Fingerprint(double[] numbers) {
    this.numbers = numbers;
  }

  /** Describes the given agents and whatever settings shape their iterates; limits do not. */
  public static Fingerprint of(Problem problem, List<Seat> seats, Settings settings) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    StringBuilder text = new StringBuilder();
    text.append(
        List.of(
            problem.dimension(),
            settings.profile(),
            settings.gamma().orElseThrow(),
            settings.metric(),
            settings.schedule().map(ToleranceSchedule::name).orElse(""),
            settings.consensus().orElseThrow().name(),
            settings.localTolerance().orElse(0)));
    seats.forEach(
        seat ->
            text.append(List.of(seat.index(), seat.outDegree(), seat.senders(), seat.diameter())));
    double[] probe = new Random(1).doubles(problem.dimension(), -1, 1).toArray();
    probe(problem.sharedObjectives(), problem.sharedSets(), probe, numbers);
    for (Agent agent : problem.agents()) {
      text.append(agent.name());
      probe(agent.objectives(), agent.sets(), probe, numbers);
      agent.rows().forEach(rows -> numbers.add(checksum(rows, probe)));
    }
    return new Fingerprint(numbers.add(checksum(text.toString())).build().toArray());
  }

  /** Returns the numbers, for a comparison in another process. */
  public double[] toArray() {
    return numbers.clone();
  }

  /** Returns whether these numbers, from {@link #toArray}, describe the same run. */
  public boolean matches(double[] other) {
    return matches(new Fingerprint(other));
  }

  boolean matches(Fingerprint other) {
    return numbers.length == other.numbers.length
        && IntStream.range(0, numbers.length).allMatch(k -> isClose(numbers[k], other.numbers[k]));
  }

  private static boolean isClose(double a, double b) {
    return Double.compare(a, b) == 0
        || (Double.isFinite(a) && Math.abs(a - b) <= 1e-11 * Math.abs(a));
  }

  private static void probe(
      List<Objective> terms,
      List<ConstraintSet> sets,
      double[] probe,
      DoubleStream.Builder numbers) {
    terms.forEach(term -> numbers.add(term.value(probe)));
    for (ConstraintSet set : sets) {
      for (double scale : new double[] {1, 1e9, -1e9}) {
        double[] far = probe.clone();
        Vectors.scale(scale, far);
        double[] nearest = new double[probe.length];
        set.project(far, nearest);
        numbers.add(Vectors.distance(nearest, probe));
      }
    }
  }

  private static double checksum(Rows rows, double[] probe) {
    long hash = 0;
    for (int r = 0; r < rows.size(); r++) {
      hash =
          31 * hash
              + Arrays.hashCode(
                  new double[] {rows.matrix().rowTimes(r, probe), rows.lower(r), rows.upper(r)});
    }
    return Long.hashCode(hash);
  }

  private static double checksum(String text) {
    CRC32C crc = new CRC32C();
    crc.update(text.getBytes(StandardCharsets.UTF_8));
    return (double) crc.getValue();
  }
}
