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
import org.dcadmm.io.internal.input.Tables;
import org.dcadmm.io.internal.input.WarmStartFile;
import org.dcadmm.io.internal.output.AtomicFile;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.io.internal.workbook.Workbook;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Estimates;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.LinearModel;
import org.dcadmm.problems.io.PowerGrid;
import org.dcadmm.problems.io.QuadraticProgram;
import org.dcadmm.problems.io.Site;
import org.dcadmm.problems.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * A problem and its network, read from a file as {@code dcadmm solve} reads it. It is immutable. A
 * file that cannot be read, or a result with other variables, is refused with an {@link
 * InvalidInputException}.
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
    return load(file, null, DataSet.Options.defaults(), null);
  }

  /** Reads an LP or QP, a MATPOWER case or a data set, and splits it among so many agents. */
  public static ProblemInstance read(Path file, int agents) {
    return load(file, agents, DataSet.Options.defaults(), null);
  }

  /** Reads a data set, deals it to so many agents, and states the given fit to it. */
  public static ProblemInstance read(
      Path file, int agents, DataSet.Options options, DataSet.Fit fit) {
    return load(file, agents, options, fit);
  }

  /** Reads a fit across sites: an agent for each data set, with columns matched by name. */
  public static ProblemInstance readSites(
      List<Path> files, DataSet.Options options, DataSet.Fit fit) {
    List<Site> sites = ReaderAccess.get().readSites(files, options, ProblemInstance::site);
    LinearModel model = LinearModel.of(sites, fit);
    Problem problem = model.problem(sites);
    Origin origin =
        DataFit.of(model, sites).origin(sites, sites.stream().map(Site::name).toList(), options);
    return new ProblemInstance(
        LoadedProblem.of(files.get(0), problem, defaultNetwork(), origin, SEED),
        () -> {
          Recipes recipes = new Recipes().record();
          recipes.note(problem, model, sites);
          return recipes;
        });
  }

  /** Takes a problem that was stated in Java, so that its files can be read and written. */
  public static ProblemInstance of(Problem problem) {
    return new ProblemInstance(
        LoadedProblem.of(Path.of("(in memory)"), problem, defaultNetwork(), Origin.PLAIN, SEED),
        Recipes::new);
  }

  /** Takes a model with its present data, so that its results are written by name. */
  public static ProblemInstance of(Model model) {
    return new ProblemInstance(
        LoadedProblem.of(
            Path.of("(in memory)"), model.problem(), defaultNetwork(), Origin.of(model), SEED),
        Recipes::new);
  }

  /**
   * Returns the model of a file of version 3, to read results by name or to change its data. After
   * a change, solve {@link Model#problem} and give the model to {@link #of(Model)} again.
   */
  public Optional<Model> modelByName() {
    return loaded.origin().byName();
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

  /** Returns this problem on another network. If that has names, they are matched likewise. */
  public ProblemInstance withNetwork(Network network) {
    return new ProblemInstance(
        LoadedProblem.of(
            loaded.file(), problem(), NetworkSpec.over(problem(), network), loaded.origin()),
        recipes);
  }

  /** Returns the model of a data set or of sites, for its warnings and its predictions. */
  public Optional<LinearModel> model() {
    return loaded.origin().fit().map(DataFit::model);
  }

  /**
   * Returns the table of a fit, if there is a model and it {@link LinearModel#estimates has one}.
   */
  public Optional<Estimates> estimates(Result result) {
    requireOwn(result);
    return loaded.origin().fit().flatMap(fit -> fit.estimates(result));
  }

  /** Returns a result's objective as the file states it, whether that minimises or maximises. */
  public double objective(Result result) {
    requireOwn(result);
    return loaded.inOwnSense(result.objective());
  }

  /**
   * Writes {@link #problem} and {@link #network} as {@code problem.yaml}, with any files of data,
   * in a folder that must not exist yet. Returns that file.
   *
   * @throws InvalidInputException if the problem was stated in Java, and has a term that is neither
   *     quadratic nor an l1 norm, or a set that is no box
   */
  public Path writeProblem(Path newFolder) throws IOException {
    Recipes known = recipes.get();
    known.requireWritable(problem());
    Path file = Files.createDirectory(newFolder).resolve("problem.yaml");
    ProblemWriter.write(file, problem(), network(), known);
    return file;
  }

  /** Writes a result of this problem as {@code solve --out} does, whole or not at all. */
  public void writeResult(Result result, Path file) throws IOException {
    requireOwn(result);
    try (AtomicFile saved = AtomicFile.open(file)) {
      ResultJson.of(loaded, result).writeTo(saved.writer());
      saved.commit();
    }
  }

  /** Reads where to start this problem from a JSON result, duals included if they fit it. */
  public WarmStart readWarmStart(Path result) {
    return WarmStartFile.open(result).startFor(loaded);
  }

  private void requireOwn(Result result) {
    if (!result.names().equals(problem().names())) {
      throw new InvalidInputException(
          "The result has other variables than "
              + loaded.file()
              + ". Give a result of that problem.");
    }
  }

  private static ProblemInstance load(
      Path file, @Nullable Integer agents, DataSet.Options options, DataSet.@Nullable Fit fit) {
    if (agents != null && (agents < 1 || agents > Links.MAX_NODES)) {
      throw new InvalidInputException(
          "The number of agents is " + agents + ". Give one from 1 to " + Links.MAX_NODES + ".");
    }
    return Pipes.read(file, source -> load(file, source, agents, options, fit));
  }

  private static ProblemInstance load(
      Path file,
      Path source,
      @Nullable Integer agents,
      DataSet.Options options,
      DataSet.@Nullable Fit fit) {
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
      case CSV, LIBSVM -> dataSet(file, source, kind, count, options, fit);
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
        LoadedProblem.of(file, problem, network, document.origin(), SEED), () -> recipes);
  }

  private static ProblemInstance dataSet(
      Path file,
      Path source,
      Format kind,
      int agents,
      DataSet.Options options,
      DataSet.@Nullable Fit given) {
    DataSet data = Tables.read(source, kind, options);
    DataSet.Fit fit = given != null ? given : DataSet.Fit.of(data.defaultLoss());
    Problem problem = LoadedProblem.naming(file, () -> data.deal(agents, fit));
    Origin origin = DataFit.origin(data, fit, options);
    // Recipes copy the data, so they wait until the problem is written.
    return new ProblemInstance(
        LoadedProblem.of(file, problem, defaultNetwork(), origin, SEED),
        () -> {
          Recipes recipes = new Recipes().record();
          recipes.note(problem, data, fit);
          return recipes;
        });
  }

  private static Site site(String name, Path file, DataSet.Options options) {
    return Pipes.read(
        file,
        source -> {
          Format kind = Workbook.formatOf(source);
          Tables.requireDataSet(source, kind);
          return Tables.readSite(name, source, kind, options);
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
