package org.dcadmm.core.internal.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Keys;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.linalg.MultifrontalLdl;
import org.dcadmm.core.internal.model.Shape;

/** The pattern of the sum of all agents' Schur complements, agreed in set-up. */
public final class InterfaceLayout {
  static final long MOST_FACTOR_ENTRIES = 40_000_000;

  /** The most numbers in one message, and in those of all agents, who may share one heap. */
  static final long MOST_IN_A_MESSAGE = 4_000_000;

  static final long MOST_IN_ALL_MESSAGES = 25_000_000;

  /**
   * An agent holds its complement, and copies in its terms, its partial sum, its message and the
   * total.
   */
  private static final int BYTES_PER_NUMBER = 7 * Double.BYTES;

  private static final double GIGABYTE = 1e9;

  /**
   * Beyond this a factorisation takes many seconds, in which ADMM would do thousands of iterations.
   */
  private static final double MOST_FLOPS = 3e10;

  /** Up to this many agents, a message can have an entry for each. */
  static final int FEW_AGENTS = 256;

  private static final int MOST_FOR_PIVOTING = 600;

  final Matrix pattern;
  final MultifrontalLdl ldl;

  private InterfaceLayout(Matrix pattern, MultifrontalLdl ldl) {
    this.pattern = pattern;
    this.ldl = ldl;
  }

  /** Agrees on the pattern in two exchanges: its size, and then its places. */
  static InterfaceLayout agree(Agents<LocalKkt> agents) {
    Shape shape = agents.any().program.problem.shape();
    int slots = shape.agents() <= FEW_AGENTS ? shape.agents() : 1;
    // The mean over agents of this is the share of a heap that one byte at each of them takes.
    double crowding = Math.ceil(agents.list().size() * GIGABYTE / Runtime.getRuntime().maxMemory());
    double[] counts =
        agents.sums(
            agent -> {
              double[] own = new double[2 * slots + 2];
              own[2 * slots + 1] = crowding;
              own[slot(agent, slots)] = (double) agent.complementEntries();
              own[slots + slot(agent, slots)] = agent.keptRows;
              own[2 * slots] = agent.flops();
              return own;
            });
    int common = shape.shared() + shape.couplingRows();
    int order = common + (int) Arrays.stream(counts, slots, 2 * slots).sum();
    double listed = Arrays.stream(counts, 0, slots).sum();
    double triangle = order * (order - 1.0) / 2;
    boolean byList = slots == shape.agents() && listed < triangle;
    require(
        listed < MOST_FACTOR_ENTRIES * (double) shape.agents() && counts[2 * slots] <= MOST_FLOPS,
        "an agent's own factor would be too large");
    double numbers = order + (byList ? listed : triangle);
    requireFit(numbers, shape.agents());
    require(
        numbers * BYTES_PER_NUMBER * counts[2 * slots + 1] / shape.agents() <= GIGABYTE,
        "the agents' Schur complements, of "
            + (long) numbers
            + " numbers each, would not fit in Java's heap");
    agents.each(
        agent ->
            agent.firstKeptRow =
                common + (int) Arrays.stream(counts, slots, slots + slot(agent, slots)).sum());
    Matrix.Builder places = Matrix.builder(order, order);
    IntStream.range(0, order).forEach(k -> places.add(k, k, 1));
    if (byList && listed > 0) {
      Arrays.stream(agents.sums(agent -> list(agent, counts, (int) listed, order)))
          .forEach(code -> places.add((int) ((long) code / order), (int) ((long) code % order), 1));
    } else if (listed > 0) {
      double[] flags = agents.sums(agent -> flags(agent, (int) triangle));
      IntStream.range(0, order)
          .forEach(
              j ->
                  IntStream.range(0, j).forEach(i -> places.add(i, j, flags[j * (j - 1) / 2 + i])));
    }
    Matrix pattern = places.build();
    Optional<InterfaceLayout> layout = of(pattern);
    require(
        layout.isPresent(),
        "the factor of an interface of " + order + " unknowns would be too large");
    agents.each(agent -> agent.adopt(pattern));
    return layout.orElseThrow();
  }

  /** Tells the root each agent's places in one exchange, and returns the layout at the root. */
  static List<Optional<InterfaceLayout>> agreeByKey(Agents<LocalKkt> agents) {
    List<Optional<InterfaceLayout>> layouts =
        new ArrayList<>(Collections.nCopies(agents.list().size(), Optional.empty()));
    Agents<Scalar> tooLarge = agents.map(agent -> new Scalar());
    agents
        .mapIndexed((agent, k) -> k)
        .allReduce(
            (k, payload) -> {
              LocalKkt agent = agents.list().get(k);
              Keys keys = agent.program.problem.shape().keys().orElseThrow();
              Scalar refused = tooLarge.list().get(k);
              // Rows that are better left in the interface have no keys.
              refused.set(
                  agent.keptRows > 0
                          || agent.complementEntries() > MOST_IN_A_MESSAGE
                          || agent.flops() > MOST_FLOPS
                      ? 1
                      : 0);
              int order = agent.program.shared;
              Matrix.Builder places = Matrix.builder(order, order);
              IntStream.range(0, order).forEach(j -> places.add(j, j, 1));
              if (refused.get() == 0) {
                agent.forEachPlace(places::add);
              }
              agent.adopt(places.build());
              payload
                  .gatherPairs(agent.complement, agent.pairs)
                  .max(refused)
                  .then(
                      pairs -> {
                        Matrix.Builder all = Matrix.builder(order, order);
                        Arrays.stream(pairs)
                            .mapToObj(keys::places)
                            .forEach(place -> all.add(place[0], place[1], 1));
                        Matrix pattern = all.build();
                        agent.adopt(pattern);
                        layouts.set(k, of(pattern));
                        refused.raise(
                            layouts.get(k).isEmpty() || pairs.length > MOST_IN_A_MESSAGE ? 1 : 0);
                      });
            });
    require(tooLarge.any().get() == 0, "a Schur complement or its factor would be too large");
    return layouts;
  }

  private static Optional<InterfaceLayout> of(Matrix pattern) {
    return MultifrontalLdl.analyse(pattern, pattern.rows(), MOST_FACTOR_ENTRIES)
        .filter(factor -> factor.flops() <= MOST_FLOPS)
        .map(factor -> new InterfaceLayout(pattern, factor));
  }

  /** Returns whether the interface, with all rows that touch it, is small enough to be dense. */
  public static boolean suitsPivoting(Agents<ConicProgram> programs) {
    Shape shape = programs.any().problem.shape();
    return shape.agents() <= FEW_AGENTS
        && shape.keys().isEmpty()
        && programs
                    .sums(
                        program -> new double[] {LocalKkt.rowsOnInterface(program).cardinality()})[
                    0]
                + shape.shared()
                + shape.couplingRows()
            <= MOST_FOR_PIVOTING;
  }

  public static boolean fits(double numbers, int agents) {
    return numbers <= MOST_IN_A_MESSAGE && numbers * agents <= MOST_IN_ALL_MESSAGES;
  }

  /** Refuses messages of so many numbers, if they are too long. */
  public static void requireFit(double numbers, int agents) {
    require(
        fits(numbers, agents),
        "each of " + agents + " agents would send " + (long) numbers + " numbers in a message");
  }

  private static double[] list(LocalKkt agent, double[] counts, int length, int order) {
    double[] codes = new double[length];
    int[] next = {(int) Arrays.stream(counts, 0, agent.program.problem.number()).sum()};
    agent.forEachPlace((i, j, one) -> codes[next[0]++] = (double) i * order + j);
    return codes;
  }

  private static double[] flags(LocalKkt agent, int length) {
    double[] flags = new double[length];
    agent.forEachPlace((i, j, one) -> flags[j * (j - 1) / 2 + i] = one);
    return flags;
  }

  private static int slot(LocalKkt agent, int slots) {
    return agent.program.problem.number() % slots;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new TooLarge(otherwise);
    }
  }
}
