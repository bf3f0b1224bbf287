package org.dcadmm.cli.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.io.internal.document.Documents;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.input.DataFit;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;
import org.dcadmm.io.internal.input.NetworkSpec;
import org.dcadmm.io.internal.input.Pipes;
import org.dcadmm.io.internal.input.ProblemFile;
import org.dcadmm.io.internal.input.Recipes;
import org.dcadmm.io.internal.input.Tables;
import org.dcadmm.io.internal.workbook.Workbook;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.LinearModel;
import org.dcadmm.problems.io.Site;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The file to solve, how to read it, and the network to solve it on. */
public final class ProblemOptions {
  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description =
          "A problem file (.yaml, .json), a data set (.libsvm, .csv, .tsv, .xlsx), an LP or QP (.mps, .qps, .lp) or a MATPOWER case (.m); text may be gzipped.")
  private Path file = Path.of("");

  @Parameters(
      index = "1..*",
      paramLabel = "FILE",
      description =
          "More data sets, for a fit across sites: an agent for each file, with columns matched by name.")
  private List<Path> otherSites = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "NAME",
      order = 1,
      description =
          "Read FILE as yaml, json, libsvm, csv, tsv, xlsx, mps, qps, lp or matpower, whatever its extension and content suggest.")
  private @Nullable String format;

  @Option(
      names = "--agents",
      paramLabel = "N",
      order = 10,
      description =
          "Deal a data set, LP, QP or grid to N agents. A network file brings its own number. Default: 4.")
  private @Nullable Integer agents;

  @Option(
      names = "--network",
      paramLabel = "SPEC",
      order = 11,
      description =
          "ring, exponential, er:P, undirected-ring, undirected-er:P, complete, star, ties (the areas of a grid that share a branch), or an edge list, DOT, GraphML or GML file. It replaces a problem file's own. Default: exponential.")
  private @Nullable String network;

  @Mixin private PartitionOptions partitionOptions = new PartitionOptions();
  @Mixin private DataOptions dataOptions = new DataOptions();

  private @Nullable Field content;
  private Optional<ProblemFile> problemFile = Optional.empty();
  private final Recipes recipes = new Recipes();
  private ContactNetwork contacts = new ContactNetwork(Faults.none());

  /** Lets any contacts among the faults shape the network of the next {@link #load}. */
  public ProblemOptions replaying(Faults faults) {
    contacts = new ContactNetwork(faults);
    return this;
  }

  /** Returns where the next {@link #load} notes how it makes each part. */
  public Recipes recordRecipes() {
    return recipes.record();
  }

  /** Returns the file. */
  public Path file() {
    return file;
  }

  /** Returns the file, and any of other sites. */
  public List<Path> files() {
    return Stream.concat(Stream.of(file), otherSites.stream()).toList();
  }

  /** Reads the file, deals it to agents and lays the network over them. */
  public LoadedProblem load(Plugins plugins, long seed) {
    return load(plugins, seed, EarlierRun.none(Profile.AUTO));
  }

  /** Does the same, and partitions an LP, a QP or a grid as an earlier run did. */
  public LoadedProblem load(Plugins plugins, long seed, EarlierRun earlier) {
    return otherSites.isEmpty()
        ? Pipes.read(file, source -> load(source, plugins, seed, earlier))
        : sites(seed);
  }

  /** Takes a problem file's content in place of the file. */
  public LoadedProblem load(Field given, Plugins plugins, long seed) {
    content = given;
    partitionOptions.requireSuited(file, Format.PROBLEM);
    return problemFile(file, plugins, seed);
  }

  /** Returns the problem file that was loaded, if it was one. */
  public Optional<ProblemFile> problemFile() {
    return problemFile;
  }

  /** Returns the files of --blocks and --areas. */
  public List<Path> partitionFiles() {
    return partitionOptions.files();
  }

  private LoadedProblem load(Path source, Plugins plugins, long seed, EarlierRun earlier) {
    Format kind = formatOf(source);
    partitionOptions.requireSuited(file, kind);
    return switch (kind) {
      case PROBLEM -> problemFile(source, plugins, seed);
      case LIBSVM -> dataSet(source, Format.LIBSVM, seed);
      case CSV -> dataSet(source, Format.CSV, seed);
      case MPS -> program(source, seed, earlier);
      case MATPOWER -> grid(source, seed, earlier);
      case MATRIX_MARKET, EDGE_LIST, DOT, GRAPHML, GML -> throw LoadedProblem.noProblem(file, kind);
    };
  }

  private Format formatOf(Path source) {
    if (format == null) {
      return Workbook.formatOf(source);
    }
    return format.equalsIgnoreCase("xlsx") ? Format.CSV : Format.named(format);
  }

  private LoadedProblem problemFile(Path source, Plugins plugins, long seed) {
    dataOptions.requireNone(file, "a problem file");
    if (agents != null) {
      throw new InvalidInputException(
          file + " is a problem file, which lists its own agents. Leave --agents out.");
    }
    ProblemFile document =
        ProblemFile.open(content != null ? content : Documents.read(source), plugins, recipes);
    problemFile = Optional.of(document);
    Problem problem = document.problem();
    // The file's own network is read even when it is replaced, so that a fault in it is not hidden.
    Optional<NetworkSpec> own =
        document.network().map(field -> NetworkSpec.read(field, source, problem));
    return assemble(
        problem,
        network == null && own.isPresent() ? own.get() : networkSpec(),
        document.origin(),
        seed);
  }

  private LoadedProblem dataSet(Path source, Format kind, long seed) {
    NetworkSpec spec = networkSpec();
    int count = spec.agents(agents);
    DataSet data = dataOptions.read(source, kind);
    DataSet.Fit fit = dataOptions.fit(data::defaultLoss);
    return assemble(
        recipes.note(LoadedProblem.naming(file, () -> data.deal(count, fit)), data, fit),
        spec,
        DataFit.origin(data, fit, dataOptions.reading()),
        seed);
  }

  private LoadedProblem sites(long seed) {
    List<Path> files = files();
    if (agents != null && agents != files.size()) {
      throw new InvalidInputException(
          "Each of the " + files.size() + " files has one agent. Leave --agents out.");
    }
    NetworkSpec spec = networkSpec();
    List<Site> sites =
        ReaderAccess.get()
            .readSites(
                files,
                dataOptions.reading(),
                (name, path, options) -> Pipes.read(path, source -> site(name, source, options)));
    LinearModel model =
        LinearModel.of(sites, dataOptions.fit(() -> LinearModel.defaultLoss(sites)));
    return assemble(
        recipes.note(model.problem(sites), model, sites),
        spec,
        DataFit.of(model, sites)
            .origin(sites, sites.stream().map(Site::name).toList(), dataOptions.reading()),
        seed);
  }

  private Site site(String name, Path source, DataSet.Options options) {
    Format kind = formatOf(source);
    Tables.requireDataSet(source, kind);
    partitionOptions.requireSuited(source, kind);
    return dataOptions.readSite(name, source, kind, options);
  }

  private LoadedProblem program(Path source, long seed, EarlierRun earlier) {
    dataOptions.requireNone(file, "an LP or QP");
    NetworkSpec spec = networkSpec();
    return partitionOptions.program(
        source, agents, spec, earlier, (problem, origin) -> assemble(problem, spec, origin, seed));
  }

  private LoadedProblem grid(Path source, long seed, EarlierRun earlier) {
    dataOptions.requireNone(file, "a power grid");
    NetworkSpec spec =
        contacts.sized(NetworkSpec.ofGrid(network != null ? network : NetworkSpec.DEFAULT));
    return partitionOptions.grid(
        source, agents, spec, earlier, (problem, origin) -> assemble(problem, spec, origin, seed));
  }

  private NetworkSpec networkSpec() {
    return contacts.sized(NetworkSpec.parse(network != null ? network : NetworkSpec.DEFAULT, null));
  }

  private LoadedProblem assemble(Problem problem, NetworkSpec spec, Origin origin, long seed) {
    LoadedProblem loaded = LoadedProblem.of(file, problem, spec, origin, seed);
    List<String> names = problem.agents().stream().map(Agent::name).toList();
    return new LoadedProblem(
        file, problem, contacts.over(loaded.topology(), names, network != null), origin);
  }
}
