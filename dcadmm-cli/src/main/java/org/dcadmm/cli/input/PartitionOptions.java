package org.dcadmm.cli.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Problem;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;
import org.dcadmm.io.internal.input.NetworkSpec;
import org.dcadmm.io.internal.input.Partition;
import org.dcadmm.io.internal.input.Pipes;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.PowerGrid;
import org.dcadmm.problems.io.QuadraticProgram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Gives an LP, a QP or a grid to agents: as the user says, or else so that little is shared. */
final class PartitionOptions {
  /** Lays the network over a problem. */
  interface Assembly extends BiFunction<Problem, Origin, LoadedProblem> {}

  @Option(
      names = "--blocks",
      paramLabel = "FILE",
      order = 12,
      description =
          "Split an LP or QP as a .dec file says: an agent for each BLOCK, and MASTERCONSS as coupling rows.")
  private @Nullable Path blocks;

  @Option(
      names = "--areas",
      paramLabel = "FILE",
      order = 13,
      description =
          "Split a grid as a CSV file of bus and area says, or with 'bus-area' by the case's BUS_AREA column.")
  private @Nullable Path areas;

  List<Path> files() {
    List<Path> files = new ArrayList<>();
    Optional.ofNullable(blocks).ifPresent(files::add);
    Optional.ofNullable(areas).filter(given -> !isBusArea(given)).ifPresent(files::add);
    return files;
  }

  /** Refuses an option that is for another kind of file. */
  void requireSuited(Path file, Format kind) {
    if (blocks != null && kind != Format.MPS) {
      throw new InvalidInputException(
          "--blocks is for an LP or QP, which " + file + " is not. Leave it out.");
    } else if (areas != null && kind != Format.MATPOWER) {
      throw new InvalidInputException(
          "--areas is for a MATPOWER case, which " + file + " is not. Leave it out.");
    }
  }

  LoadedProblem program(
      Path source,
      @Nullable Integer agents,
      NetworkSpec network,
      EarlierRun earlier,
      Assembly assembly) {
    int count = network.agents(agents);
    QuadraticProgram program = QuadraticProgram.read(source);
    Origin origin = Origin.of(program);
    if (blocks != null) {
      Problem problem = Pipes.read(blocks, program::inBlocks);
      requireAgents(agents, problem, "--blocks");
      return loaded(problem, Partition.BLOCKS, origin, assembly);
    }
    return earlier.choose(
        way ->
            loaded(
                way == Partition.DEALT ? program.deal(count) : program.partition(count),
                way,
                origin,
                assembly));
  }

  LoadedProblem grid(
      Path source,
      @Nullable Integer agents,
      NetworkSpec network,
      EarlierRun earlier,
      Assembly assembly) {
    int count = network.agents(agents);
    PowerGrid grid = PowerGrid.read(source);
    Origin origin = Origin.of(grid);
    if (areas != null) {
      boolean own = isBusArea(areas);
      Problem problem = own ? inBusAreas(grid, source) : Pipes.read(areas, grid::inAreas);
      requireAgents(agents, problem, "--areas");
      return loaded(problem, own ? Partition.BUS_AREA : Partition.AREAS, origin, assembly);
    }
    return earlier.choose(
        way ->
            loaded(
                way == Partition.DEALT ? grid.deal(count) : grid.partition(count),
                way,
                origin,
                assembly));
  }

  private static LoadedProblem loaded(
      Problem problem, Partition partition, Origin origin, Assembly assembly) {
    return assembly.apply(problem, origin.partitioned(problem, partition));
  }

  private static void requireAgents(@Nullable Integer asked, Problem problem, String option) {
    if (asked != null && asked != problem.agents().size()) {
      throw new InvalidInputException(
          "--agents is "
              + asked
              + " but "
              + option
              + " gives "
              + problem.agents().size()
              + ". Leave --agents out.");
    }
  }

  private static Problem inBusAreas(PowerGrid grid, Path source) {
    try {
      return grid.inBusAreas();
    } catch (InvalidInputException e) {
      throw new InvalidInputException(source + ": " + e.getMessage(), e);
    }
  }

  private static boolean isBusArea(Path given) {
    return given.toString().replace('_', '-').equalsIgnoreCase(Partition.BUS_AREA.word);
  }
}
