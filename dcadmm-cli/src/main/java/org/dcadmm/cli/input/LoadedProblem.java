package org.dcadmm.cli.input;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.problems.io.PowerGrid;

/**
 * A problem with its network, and all that is needed to state a result in the file's own terms.
 *
 * @param file where it came from
 * @param problem what to minimise
 * @param topology its network, strongly connected and in the order of the agents
 * @param origin what the reader has to add
 */
public record LoadedProblem(Path file, Problem problem, Topology topology, Origin origin) {
  /**
   * What a file holds beyond its problem.
   *
   * @param maximises whether the problem's cost is minus the file's objective
   * @param grid the power grid, if it is one
   * @param settings how the file was read, for the JSON result
   * @param notes the same for people, as sentences
   * @param fit the model, if it is a data set
   */
  public record Origin(
      boolean maximises,
      Optional<PowerGrid> grid,
      Map<String, ?> settings,
      List<String> notes,
      Optional<DataFit> fit) {
    static final Origin PLAIN = new Origin(false, Optional.empty(), Map.of(), List.of());

    /** Describes a file that is no data set. */
    public Origin(
        boolean maximises, Optional<PowerGrid> grid, Map<String, ?> settings, List<String> notes) {
      this(maximises, grid, settings, notes, Optional.empty());
    }
  }

  /** Returns how an LP, a QP or a grid was given to its agents. */
  public Optional<Partition> partition() {
    return Optional.ofNullable(origin.settings().get(Partition.KEY))
        .flatMap(word -> Partition.named(word.toString()));
  }

  /** Turns a cost, or a change in it, into the objective as the file states it. */
  public double inOwnSense(double cost) {
    return origin.maximises() ? 0 - cost : cost;
  }

  /** Gives the problem and its network to a solver, and adds the file's name to a refusal. */
  public <T> T handTo(BiFunction<Problem, Network, T> solver) {
    try {
      return solver.apply(problem, topology.network());
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    }
  }
}
