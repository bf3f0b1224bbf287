package org.dcadmm.fuzz;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.cli.input.ProblemOptions;
import org.dcadmm.cluster.internal.run.WireDecoders;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.io.StoredFit;
import org.dcadmm.io.internal.graph.Links;
import org.dcadmm.io.internal.graph.NetworkFile;
import org.dcadmm.io.internal.input.WarmStartFile;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.LinearModel;
import org.dcadmm.problems.io.Loss;
import org.dcadmm.problems.io.Matrices;
import org.dcadmm.problems.io.PowerGrid;
import org.dcadmm.problems.io.QuadraticProgram;
import org.dcadmm.problems.io.Site;
import org.dcadmm.problems.model.Model;
import org.dcadmm.problems.model.Part;
import org.dcadmm.problems.model.Total;
import picocli.CommandLine;

/**
 * What can be fuzzed. Each starts from the files in its folder of {@code seeds}, and its samples.
 */
enum Parser {
  LIBSVM("samples/faults.libsvm"),
  CSV("samples/rents.csv samples/beacon/hill.csv"),
  TABLE("samples/rents.csv"),
  FORMULA(""),
  EXPRESSION(""),
  XLSX(""),
  MTX("samples/beacon/hill.mtx"),
  MPS("samples/workshop.mps samples/portfolio.qps"),
  LP(""),
  CBF(""),
  SDPA(""),
  MATPOWER("samples/valley.m"),
  DEC(""),
  AREAS(""),
  PROBLEM(
      "samples/blend.yaml samples/fleet.yaml dcadmm-cli/src/test/resources/problem-version-1.yaml dcadmm-cli/src/test/resources/problem-version-2.yaml dcadmm-cli/src/test/resources/problem-version-3.yaml"),
  EDGES("samples/networks/mill.edges"),
  DOT("samples/networks/mill.dot"),
  GML("samples/networks/mill.gml"),
  GRAPHML("samples/networks/mill.graphml"),
  RESULT("dcadmm-cli/src/test/resources/result-version-1.json"),
  FIT(""),
  DESCRIPTION(""),
  FAULTS(""),
  FRAME("dcadmm-cluster/src/test/resources/wire-version-2.hex");

  private static final int AGENTS = 3;
  private static final Plugins PLUGINS = Plugins.discover();

  private final String samples;

  Parser(String samples) {
    this.samples = samples;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the samples' paths from the project's root. */
  List<String> samples() {
    return samples.isEmpty() ? List.of() : List.of(samples.split(" ", -1));
  }

  /** Reads bytes that are also the content of {@code file}, and uses what they describe. */
  void read(byte[] bytes, Path file) {
    switch (this) {
      case LIBSVM -> dataSet(file, Format.LIBSVM, bytes.length % 2 == 0);
      case CSV -> {
        Format.detect(file);
        refusable(() -> Matrices.read(file));
        dataSet(file, Format.CSV, bytes.length % 2 == 0);
      }
      case TABLE -> table(bytes);
      case FORMULA -> formula(new String(bytes, StandardCharsets.UTF_8));
      case EXPRESSION -> expression(new String(bytes, StandardCharsets.UTF_8));
      case XLSX ->
          CommandLine.populateCommand(
                  new ProblemOptions(),
                  Workbooks.pack(bytes, file.resolveSibling("book.xlsx")).toString())
              .load(PLUGINS, 1);
      case MTX -> Matrices.read(file);
      case MPS, LP, CBF, SDPA -> {
        QuadraticProgram program = QuadraticProgram.read(file);
        program.deal(AGENTS);
        program.partition(AGENTS);
      }
      case MATPOWER -> {
        PowerGrid grid = PowerGrid.read(file);
        grid.ties(grid.partition(AGENTS));
        grid.inBusAreas();
      }
      case DEC -> QuadraticProgram.read(sample("workshop.mps")).inBlocks(file);
      case AREAS -> PowerGrid.read(sample("valley.m")).inAreas(file);
      case PROBLEM -> problem(bytes, file);
      case EDGES, DOT, GML, GRAPHML -> {
        Links links = NetworkFile.read(file, Format.named(key()));
        links.inOrderOf(links.names());
      }
      case RESULT -> WarmStartFile.read(file, sampleProblem());
      case FIT -> predict(StoredFit.read(file));
      case DESCRIPTION -> description(bytes);
      case FAULTS -> Faults.parse(new String(bytes, StandardCharsets.UTF_8));
      case FRAME -> WireDecoders.decode(bytes);
    }
  }

  /** Runs a reader, whose one permitted failure is a refusal. */
  static void refusable(Runnable reader) {
    try {
      reader.run();
    } catch (InvalidInputException refusal) {
      if (String.valueOf(refusal.getMessage()).length() < "x: y.".length()) {
        throw new IllegalStateException("A refusal says nothing.", refusal);
      }
    }
  }

  private static Path sample(String name) {
    return Path.of(System.getProperty("fuzz.root"), "samples", name);
  }

  private static void dataSet(Path file, Format format, boolean skipIncomplete) {
    DataSet data =
        DataSet.read(file, format, DataSet.Options.defaults().withSkipIncomplete(skipIncomplete));
    data.deal(AGENTS, DataSet.Fit.of(data.defaultLoss()));
  }

  /** Reads a table under each kind of option, for its amounts, dates, categories and totals. */
  private static void table(byte[] bytes) {
    DataSet.Options plain = DataSet.Options.defaults();
    boolean yes = bytes.length % 2 == 0;
    DataSet.Options stated =
        plain.withDecimalComma(yes).withHeader(yes).withDayFirst(yes).withSkipTotals(yes);
    for (DataSet.Options options :
        List.of(
            plain,
            plain.withWeights("1").withOffset("2"),
            plain.withDrop(List.of("1")).withSkipIncomplete(true),
            stated.withCategorical(List.of("1")))) {
      refusable(
          () -> {
            DataSet data = ReaderAccess.get().parse("table", bytes, options);
            DataSet.Fit fit = DataSet.Fit.of(data.defaultLoss()).withIntercept(true);
            double[] x = new double[data.deal(AGENTS, fit).dimension()];
            ReaderAccess.get().predict(data.model(fit), x, "table", bytes, options, List.of());
          });
    }
  }

  /** Takes a formula through a site's description, as its text travels, to a prediction. */
  private static void formula(String text) {
    byte[] table =
        "y,a,b,g,c d,ok,n\n0,1,4,u,A,TRUE,1\n1,2,1,v,B,FALSE,2\n1,3,5,u,A,TRUE,2\n0,0,2,v,A,TRUE,1\n"
            .getBytes(StandardCharsets.UTF_8);
    DataSet.Options options = DataSet.Options.defaults().withFormula(text);
    String printed = options.formula().orElseThrow();
    try {
      if (!options.withFormula(printed).formula().orElseThrow().equals(printed)) {
        throw new IllegalStateException("It does not read back: " + printed);
      }
    } catch (InvalidInputException refusal) {
      throw new IllegalStateException("It is refused once printed: " + printed, refusal);
    }
    Site site = ReaderAccess.get().parseSite("site", "table", table, options);
    DataSet.Fit fit = DataSet.Fit.of(LinearModel.defaultLoss(List.of(site)));
    LinearModel model = LinearModel.fromDescriptions(List.of(site.description(fit.loss())), fit);
    double[] x = new double[model.problem(List.of(site)).dimension()];
    ReaderAccess.get().predict(model, x, "table", table, DataSet.Options.defaults(), List.of());
  }

  /** Tries a text as each kind of statement, of an agent and of the shared part, and builds all. */
  private static void expression(String text) {
    Model model = new Model(PLUGINS);
    model.variable("x", 4);
    model.shared().data("c", 1, -2, 0, Double.POSITIVE_INFINITY);
    model.shared().data("A", Matrix.of(new double[] {1, 0, 2, -1}, new double[] {0, 3, 1, 0}));
    model.shared().data("P", Matrix.of(new double[] {2, 1}, new double[] {1, 2}));
    Total total = model.coupling("total", 4).atMost(1);
    Part agent = model.agent("a");
    agent.variable("y", 2);
    agent.variable("t", 1);
    agent.data("b", 0.5, 3);
    for (Part part : List.of(agent, model.shared())) {
      refusable(() -> part.minimise(text));
      refusable(() -> part.require("limit", text));
    }
    refusable(() -> agent.contribute(total, text));
    refusable(() -> model.coupling("other").equalTo(0).equalTo(model.shared().expression(text)));
    model.problem();
  }

  /** A problem file names other files. Without a slash, escaped or not, they stay in its folder. */
  private static void problem(byte[] bytes, Path file) {
    String text = new String(bytes, StandardCharsets.ISO_8859_1).toLowerCase(Locale.ROOT);
    if (!text.contains("/") && !text.contains("2f")) {
      CommandLine.populateCommand(new ProblemOptions(), "--format", "yaml", file.toString())
          .load(PLUGINS, 1);
    }
  }

  private static void predict(StoredFit fit) {
    for (String rows : List.of("share,ward,t\n5%,day,1\n", "1,2\n3,4\n")) {
      byte[] table = rows.getBytes(StandardCharsets.UTF_8);
      refusable(
          () ->
              ReaderAccess.get()
                  .predict(
                      fit.model(), fit.x(), "table", table, DataSet.Options.defaults(), List.of()));
    }
  }

  /** States a site's own part of the fit, as a host does once it has another's description. */
  private static void description(byte[] bytes) {
    byte[] table =
        "age,dose,ward,relapse\n1,2,day,no\n3,4,day,no\n".getBytes(StandardCharsets.UTF_8);
    Site own = ReaderAccess.get().parseSite("other", "table", table, DataSet.Options.defaults());
    List<byte[]> sites = List.of(bytes, own.description(Loss.LOGISTIC));
    DataSet.Fit fit = DataSet.Fit.of(ReaderAccess.get().defaultLoss(sites)).withIntercept(true);
    LinearModel.fromDescriptions(sites, fit).problem(List.of(own));
  }

  /** Returns a problem with the variables of the stored result. */
  private static Problem sampleProblem() {
    return Problem.of(4, Agent.named("any"))
        .withNames(List.of("barley", "maize", "soya", "rapeseed"));
  }
}
