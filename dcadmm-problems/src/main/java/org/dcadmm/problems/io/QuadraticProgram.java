package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;

/** A linear or quadratic program: a cost ½xᵀPx + qᵀx + r, two-sided rows, and bounds. Immutable. */
public final class QuadraticProgram {
  private final List<String> names;
  private final Objective cost;
  private final boolean maximises;
  private final Rows rows;
  private final ConstraintSet box;

  QuadraticProgram(
      List<String> names, Objective cost, boolean maximises, Rows rows, ConstraintSet box) {
    this.names = List.copyOf(names);
    this.cost = cost;
    this.maximises = maximises;
    this.rows = rows;
    this.box = box;
  }

  /** Reads an MPS or QPS file, in free or fixed columns. Integer variables are refused. */
  public static QuadraticProgram read(Path file) {
    return MpsReader.read(file);
  }

  /** Returns the variables' names, in the file's order. */
  public List<String> names() {
    return names;
  }

  /**
   * Returns the constraints, named and ordered as in the file, without its objective rows. An upper
   * bound that lies below its lower bound follows as a row.
   */
  public Rows rows() {
    return rows;
  }

  /**
   * Returns whether the file maximises. The problem from {@link #deal} then minimises minus its
   * objective.
   */
  public boolean maximises() {
    return maximises;
  }

  /** Turns a cost of the problem from {@link #deal} into the objective as the file states it. */
  public double objectiveInOwnSense(double cost) {
    return maximises ? 0 - cost : cost;
  }

  /**
   * Deals the rows in contiguous blocks to agents named agent-1, agent-2 and so on; an agent may
   * get none. The cost is shared, and so are the bounds, if there are any.
   */
  public Problem deal(int agents) {
    Problem problem =
        Problem.of(
                names.size(),
                Dealing.deal(
                    rows.size(), agents, (agent, from, to) -> agent.subjectTo(block(from, to))))
            .minimising(cost)
            .withNames(names);
    ConstraintSet.Bounds bounds = box.bounds().orElseThrow();
    boolean bounded =
        IntStream.range(0, names.size())
            .anyMatch(j -> Double.isFinite(bounds.lower(j)) || Double.isFinite(bounds.upper(j)));
    return bounded ? problem.within(box) : problem;
  }

  private Rows block(int from, int to) {
    return Rows.between(
            rows.matrix().slice(from, to),
            IntStream.range(from, to).mapToDouble(rows::lower).toArray(),
            IntStream.range(from, to).mapToDouble(rows::upper).toArray())
        .named(IntStream.range(from, to).mapToObj(rows::name).toList());
  }
}
