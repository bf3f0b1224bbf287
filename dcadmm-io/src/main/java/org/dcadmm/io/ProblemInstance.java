package org.dcadmm.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.WarmStart;
import org.dcadmm.io.internal.graph.Links;
import org.dcadmm.io.internal.input.DataFit;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;
import org.dcadmm.io.internal.input.NetworkSpec;
import org.dcadmm.io.internal.input.Partition;
import org.dcadmm.io.internal.input.Pipes;
import org.dcadmm.io.internal.input.ProblemFile;
import org.dcadmm.io.internal.input.ProblemWriter;
import org.dcadmm.io.internal.input.Recipes;
import org.dcadmm.io.internal.input.WarmStartFile;
import org.dcadmm.io.internal.input.Workbook;
import org.dcadmm.io.internal.output.AtomicFile;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.PowerGrid;
import org.dcadmm.problems.io.QuadraticProgram;
import org.jspecify.annotations.Nullable;

/**
 * A problem and its network, read from a file as {@code dcadmm solve} reads it. It is immutable. A
 * file that cannot be read is refused with an {@link InvalidInputException}.
 */
public final class ProblemInstance {
  private static final long SEED = Settings.defaults().seed();

  private final LoadedProblem loaded;
  private final Supplier<Recipes> recipes;

  private ProblemInstance(LoadedProblem loaded, Supplier<Recipes> recipes) {
    this.loaded = loaded;
    this.recipes = recipes;
  }

  /**
   * Reads a problem file, an LP or QP, a MATPOWER case or a data set. All but the first are split
   * among four agents. A table's last column is its label, and is fitted without an intercept or a
   * penalty.
   */
  public static ProblemInstance read(Path file) {
    return load(file, null, null);
  }

  /** Reads an LP or QP, a MATPOWER case or a data set, and splits it among so many agents. */
  public static ProblemInstance read(Path file, int agents) {
    return load(file, agents, null);
  }

  /** Reads a data set, deals it to so many agents, and states the given fit to it. */
  public static ProblemInstance read(Path file, int agents, DataSet.Fit fit) {
    return load(file, agents, fit);
  }

  /** Returns what to minimise. If the file maximises, the cost is minus its objective. */
  public Problem problem() {
    return loaded.problem();
  }

  /** Returns the file's own network, or else the exponential one, in the order of the agents. */
  public Network network() {
    return loaded.topology().network();
  }

  /**
   * Returns this problem on the network of an edge list, DOT, GraphML or GML file. Its nodes are
   * matched to the agents by name if it has their names, and otherwise in order.
   */
  public ProblemInstance withNetwork(Path file) {
    return new ProblemInstance(
        LoadedProblem.of(
            loaded.file(), problem(), NetworkSpec.ofFile(file, null), loaded.origin(), SEED),
        recipes);
  }

  /** Returns a result's objective as the file states it, whether that minimises or maximises. */
  public double objective(Result result) {
    return loaded.inOwnSense(result.objective());
  }

  /**
   * Writes {@link #problem} and {@link #network} as {@code problem.yaml}, with any files of data,
   * in a folder that must not exist yet. Returns that file.
   */
  public Path writeProblem(Path newFolder) throws IOException {
    Recipes known = recipes.get();
    Path file = Files.createDirectory(newFolder).resolve("problem.yaml");
    ProblemWriter.write(file, problem(), network(), known);
    return file;
  }

  /** Writes a result of this problem as {@code solve --out} does, whole or not at all. */
  public void writeResult(Result result, Path file) throws IOException {
    if (!result.names().equals(problem().names())) {
      throw new InvalidInputException(
          "The result has other variables than "
              + loaded.file()
              + ". Give a result of that problem.");
    }
    try (AtomicFile saved = AtomicFile.open(file)) {
      ResultJson.of(loaded, result).writeTo(saved.writer());
      saved.commit();
    }
  }

  /** Reads where to start this problem from a JSON result, duals included if they fit it. */
  public WarmStart readWarmStart(Path result) {
    return WarmStartFile.open(result).startFor(loaded);
  }

  private static ProblemInstance load(
      Path file, @Nullable Integer agents, DataSet.@Nullable Fit fit) {
    if (agents != null && (agents < 1 || agents > Links.MAX_NODES)) {
      throw new InvalidInputException(
          "The number of agents is " + agents + ". Give one from 1 to " + Links.MAX_NODES + ".");
    }
    return Pipes.read(file, source -> load(file, source, agents, fit));
  }

  private static ProblemInstance load(
      Path file, Path source, @Nullable Integer agents, DataSet.@Nullable Fit fit) {
    Format kind = Workbook.formatOf(source);
    if (fit != null && kind != Format.CSV && kind != Format.LIBSVM) {
      throw new InvalidInputException(file + " is no data set. Read it without a fit.");
    } else if (agents != null && kind == Format.PROBLEM) {
      throw new InvalidInputException(
          file + " is a problem file, which lists its own agents. Read it without their number.");
    }
    int count = agents != null ? agents : NetworkSpec.DEFAULT_AGENTS;
    return switch (kind) {
      case PROBLEM -> problemFile(file, source);
      case CSV, LIBSVM -> dataSet(file, source, kind, count, fit);
      case MPS -> {
        QuadraticProgram program = QuadraticProgram.read(source);
        yield partitioned(file, program.partition(count), Origin.of(program));
      }
      case MATPOWER -> {
        PowerGrid grid = PowerGrid.read(source);
        yield partitioned(file, grid.partition(count), Origin.of(grid));
      }
      case MATRIX_MARKET, EDGE_LIST, DOT, GRAPHML, GML -> throw LoadedProblem.noProblem(file, kind);
    };
  }

  private static ProblemInstance problemFile(Path file, Path source) {
    Recipes recipes = new Recipes().record();
    ProblemFile document = ProblemFile.open(source, Plugins.discover(), recipes);
    Problem problem = document.problem();
    NetworkSpec network =
        document
            .network()
            .map(field -> NetworkSpec.read(field, source, problem))
            .orElseGet(ProblemInstance::defaultNetwork);
    return new ProblemInstance(
        LoadedProblem.of(file, problem, network, Origin.PLAIN, SEED), () -> recipes);
  }

  private static ProblemInstance dataSet(
      Path file, Path source, Format kind, int agents, DataSet.@Nullable Fit given) {
    DataSet.Options options = DataSet.Options.defaults();
    DataSet data =
        kind == Format.CSV && Workbook.isWorkbook(source)
            ? Workbook.read(
                source, Optional.empty(), (name, text) -> DataSet.parse(name, text, options))
            : DataSet.read(source, kind, options);
    DataSet.Fit fit = given != null ? given : DataSet.Fit.of(data.defaultLoss());
    Problem problem = LoadedProblem.naming(file, () -> data.deal(agents, fit));
    Origin origin = DataFit.origin(data, fit, DataFit.columns(null, List.of(), List.of(), null));
    // Recipes copy the data, so they wait until the problem is written.
    return new ProblemInstance(
        LoadedProblem.of(file, problem, defaultNetwork(), origin, SEED),
        () -> {
          Recipes recipes = new Recipes().record();
          recipes.note(problem, data, fit);
          return recipes;
        });
  }

  private static ProblemInstance partitioned(Path file, Problem problem, Origin origin) {
    return new ProblemInstance(
        LoadedProblem.of(
            file, problem, defaultNetwork(), origin.partitioned(problem, Partition.MIN_CUT), SEED),
        Recipes::new);
  }

  private static NetworkSpec defaultNetwork() {
    return NetworkSpec.parse(NetworkSpec.DEFAULT, null);
  }
}
