package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.internal.program.ConeBlock;
import org.dcadmm.problems.internal.program.Decomposition;
import org.dcadmm.problems.internal.program.Program;
import org.dcadmm.problems.internal.program.RowPartitions;

/**
 * A linear or quadratic program: a cost ½xᵀPx + qᵀx + r, two-sided rows, and bounds. One from a
 * conic format has cones too. Immutable.
 */
public final class QuadraticProgram {
  private final List<String> names;
  private final Objective cost;
  private final boolean maximises;
  private final Rows rows;
  private final ConstraintSet box;
  private final List<ConeBlock> cones;

  private QuadraticProgram(Program stated) {
    names = List.copyOf(stated.names());
    cost = stated.cost();
    maximises = stated.maximises();
    rows = stated.rows();
    box = stated.box();
    cones = stated.cones();
  }

  /**
   * Reads MPS or QPS, in free or fixed columns, CPLEX LP, CBF or sparse SDPA. Integer variables are
   * refused.
   */
  public static QuadraticProgram read(Path file) {
    return new QuadraticProgram(Format.programReader(file).apply(file));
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
   * Deals the rows, and then the cones, in contiguous blocks to agents named agent-1, agent-2 and
   * so on; an agent may get none. The cost is shared, and so are the bounds, if there are any.
   */
  public Problem deal(int agents) {
    return among(partitions().dealt(agents), List.of());
  }

  /**
   * As {@link #deal}, but chooses each agent's rows so that few variables have more than one user,
   * while the agents get similar numbers of rows. The choice depends only on where the matrices are
   * not zero. Each agent's rows keep their names and the file's order.
   */
  public Problem partition(int agents) {
    return among(partitions().fewestShared(agents), List.of());
  }

  /**
   * Follows a .dec file, as GCG and SCIP read it. Each block is an agent, named like block-1, and
   * the master rows are one coupling named master. x, the cost and the bounds are as in {@link
   * #deal}.
   */
  public Problem inBlocks(Path decomposition) {
    if (!cones.isEmpty()) {
      throw new InvalidInputException(
          decomposition + " lists rows by name, and cannot place a program's cones. Leave it out.");
    }
    List<String> rowNames = IntStream.range(0, rows.size()).mapToObj(rows::name).toList();
    RowPartitions.Blocks blocks =
        partitions().blocks(Decomposition.read(decomposition, rowNames, names));
    return among(blocks.agents(), blocks.couplings());
  }

  private RowPartitions partitions() {
    return new RowPartitions(rows, cones, cost.quadratic().orElseThrow().matrix());
  }

  private Problem among(List<Agent> agents, List<Coupling> couplings) {
    Problem problem = Problem.of(names, couplings, agents).minimising(cost);
    ConstraintSet.Bounds bounds = box.bounds().orElseThrow();
    boolean bounded =
        IntStream.range(0, names.size())
            .anyMatch(j -> Double.isFinite(bounds.lower(j)) || Double.isFinite(bounds.upper(j)));
    return bounded ? problem.within(box) : problem;
  }
}
