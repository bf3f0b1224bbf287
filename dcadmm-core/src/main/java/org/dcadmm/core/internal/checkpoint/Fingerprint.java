package org.dcadmm.core.internal.checkpoint;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.ImageSet;
import org.dcadmm.core.internal.model.PlugInCalls;

/**
 * Tells one problem from another. Plug-ins are opaque, so they are probed at a fixed point. Probes
 * are compared up to rounding, which differs between processors.
 */
public final class Fingerprint {
  private final double[] probes;
  private final int dimension;
  private final String description;

  private Fingerprint(double[] probes, int dimension, String description) {
    this.probes = probes;
    this.dimension = dimension;
    this.description = description;
  }

  /** Describes a problem's agents, without their links. */
  public static Fingerprint of(Problem problem) {
    return of(problem, "");
  }

  /** Describes a problem on a network with some bound on its diameter. */
  public static Fingerprint of(Problem problem, Network network, int diameter) {
    StringBuilder links = new StringBuilder();
    for (int i = 0; i < network.size(); i++) {
      List<String> senders =
          Arrays.stream(network.inNeighbours(i))
              .mapToObj(from -> problem.agents().get(from).name())
              .toList();
      links.append(List.of(i, network.outNeighbours(i).length, senders, Math.max(1, diameter)));
    }
    return of(problem, links.toString());
  }

  private static Fingerprint of(Problem problem, String links) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    StringBuilder text = new StringBuilder(links);
    double[] probe = new Random(1).doubles(problem.dimension(), -1, 1).toArray();
    probe(
        problem.sharedObjectives(),
        problem.sharedSets(),
        Arrays.copyOf(probe, problem.sharedDimension()),
        numbers);
    for (Coupling coupling : problem.couplings()) {
      text.append(coupling.name());
      numbers.add(checksum(coupling.size(), r -> 0, coupling::lower, coupling::upper));
    }
    for (int i = 0; i < problem.agents().size(); i++) {
      Agent agent = problem.agents().get(i);
      double[] own = Arrays.stream(problem.variablesOf(i)).mapToDouble(j -> probe[j]).toArray();
      text.append(agent.name());
      probe(agent.objectives(), agent.sets(), own, numbers);
      agent
          .rows()
          .forEach(
              rows ->
                  numbers.add(
                      checksum(
                          rows.size(),
                          r -> rows.matrix().rowTimes(r, own),
                          rows::lower,
                          rows::upper)));
      agent
          .contributions()
          .forEach(
              (name, part) ->
                  numbers.add(
                      checksum(
                          part.rows(), r -> part.rowTimes(r, own), r -> name.hashCode(), r -> 0)));
    }
    return new Fingerprint(numbers.build().toArray(), problem.sharedDimension(), text.toString());
  }

  /** Returns the numbers, for a checkpoint or for a comparison in another process. */
  public double[] toArray() {
    return withText(dimension + description);
  }

  /** Returns whether these numbers, from {@link #toArray}, describe the same problem. */
  public boolean matches(double[] other) {
    return areClose(toArray(), other);
  }

  /** Version 1 put its settings, as the end of a list, between the dimension and the rest. */
  boolean matchesVersion1(double[] other, String settings) {
    return areClose(withText("[" + dimension + ", " + settings + description), other);
  }

  private double[] withText(String text) {
    return Vectors.joined(probes, new double[] {checksum(text)});
  }

  private static boolean areClose(double[] a, double[] b) {
    return a.length == b.length && IntStream.range(0, a.length).allMatch(k -> isClose(a[k], b[k]));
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
        double[] nearest =
            new double[set instanceof ImageSet image ? image.set.dimension() : probe.length];
        if (set instanceof ImageSet image) {
          PlugInCalls.project(image.set, image.map.apply(far), nearest);
          numbers.add(Vectors.distance(nearest, image.map.apply(probe)));
        } else {
          PlugInCalls.project(set, far, nearest);
          numbers.add(Vectors.distance(nearest, probe));
        }
      }
    }
  }

  private static double checksum(
      int rows, IntToDoubleFunction value, IntToDoubleFunction lower, IntToDoubleFunction upper) {
    long hash = 0;
    for (int r = 0; r < rows; r++) {
      hash =
          31 * hash
              + Arrays.hashCode(
                  new double[] {
                    value.applyAsDouble(r), lower.applyAsDouble(r), upper.applyAsDouble(r)
                  });
    }
    return Long.hashCode(hash);
  }

  private static double checksum(String text) {
    CRC32C crc = new CRC32C();
    crc.update(text.getBytes(StandardCharsets.UTF_8));
    return (double) crc.getValue();
  }
}
