package org.dcadmm.io.internal.input;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.problems.internal.readers.AuxiliaryNames;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.PowerGrid;
import org.dcadmm.problems.io.QuadraticProgram;
import org.dcadmm.problems.model.Model;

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
   * @param byName the model, if it is written by name
   */
  public record Origin(
      boolean maximises,
      Optional<PowerGrid> grid,
      Map<String, ?> settings,
      List<String> notes,
      Optional<DataFit> fit,
      Optional<Model> byName) {
    public static final Origin PLAIN = new Origin(false, Optional.empty(), Map.of(), List.of());

    /** Describes a file that is not written by name. */
    public Origin(
        boolean maximises,
        Optional<PowerGrid> grid,
        Map<String, ?> settings,
        List<String> notes,
        Optional<DataFit> fit) {
      this(maximises, grid, settings, notes, fit, Optional.empty());
    }

    /** Describes a model by name. */
    public static Origin of(Model model) {
      long added = model.problem().names().stream().filter(AuxiliaryNames::matches).count();
      return new Origin(
          model.maximises(),
          Optional.empty(),
          Map.of("sense", model.maximises() ? "maximise" : "minimise"),
          added == 0
              ? List.of()
              : List.of(added + " of the variables " + (added == 1 ? "is" : "are") + " auxiliary."),
          Optional.empty(),
          Optional.of(model));
    }

    /** Describes a file that is no data set. */
    public Origin(
        boolean maximises, Optional<PowerGrid> grid, Map<String, ?> settings, List<String> notes) {
      this(maximises, grid, settings, notes, Optional.empty());
    }

    /** Describes an LP or QP. */
    public static Origin of(QuadraticProgram program) {
      return new Origin(
          program.maximises(),
          Optional.empty(),
          Map.of("sense", program.maximises() ? "maximise" : "minimise"),
          List.of());
    }

    /** Describes a grid. */
    public static Origin of(PowerGrid grid) {
      return new Origin(false, Optional.of(grid), Map.of(), List.of());
    }

    /** Adds how the problem was given to its agents. */
    public Origin partitioned(Problem problem, Partition partition) {
      Map<String, Object> all = new LinkedHashMap<>(settings);
      all.put(Partition.KEY, partition.word);
      String note =
          "Partition ("
              + partition.word
              + "): "
              + SharedVariables.count(problem)
              + " of the variables are used by several agents.";
      return new Origin(maximises, grid, all, List.of(note));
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

  /** Returns the positions in x of the variables that the file declares. */
  public int[] declared() {
    List<String> names = problem.names();
    return IntStream.range(0, names.size())
        .filter(j -> origin.byName().isEmpty() || !AuxiliaryNames.matches(names.get(j)))
        .toArray();
  }

  /** Returns the conflicts of a result's certificate, in the file's own names. */
  public List<Certificate.Conflict> conflicts(Result result) {
    return origin
        .byName()
        .map(model -> model.conflicts(result))
        .or(() -> result.certificate().map(Certificate::conflicts))
        .orElse(List.of());
  }

  /** Gives the problem and its network to a solver, and adds the file's name to a refusal. */
  public <T> T handTo(BiFunction<Problem, Network, T> solver) {
    return naming(file, () -> solver.apply(problem, topology.network()));
  }

  /** Lays a network over a problem, and refuses it unless it is strongly connected. */
  public static LoadedProblem of(
      Path file, Problem problem, NetworkSpec spec, Origin origin, long seed) {
    return of(file, problem, naming(file, () -> spec.among(problem, origin.grid(), seed)), origin);
  }

  /** Does the same for a network that is in the order of the agents. */
  public static LoadedProblem of(Path file, Problem problem, Topology topology, Origin origin) {
    Optional<String> gap = topology.gap();
    if (gap.isPresent()) {
      throw new InvalidInputException(
          file
              + ": The network ("
              + topology.name()
              + ") is not strongly connected: "
              + gap.get()
              + ". Add links until every agent can reach every other.");
    }
    return new LoadedProblem(file, problem, topology, origin);
  }

  /** Adds the file's name to the refusal of a step that does not know it. */
  public static <T> T naming(Path file, Supplier<T> step) {
    try {
      return step.get();
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    }
  }

  /** Returns the refusal of a matrix or a network that was given as a problem. */
  public static InvalidInputException noProblem(Path file, Format kind) {
    return new InvalidInputException(
        file
            + (kind == Format.MATRIX_MARKET
                ? " is a matrix, not a problem. Refer to it from a problem file."
                : OptionNames.explained(
                    " is a network, not a problem. Give it to --network, or to 'dcadmm network'.")));
  }
}
