package org.dcadmm.cli;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cli.input.EarlierFits;
import org.dcadmm.cli.input.HostData;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.run.Job;
import org.dcadmm.cluster.internal.run.Posing;
import org.dcadmm.cluster.internal.run.StandingHost;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.internal.checkpoint.Disk;
import org.dcadmm.io.internal.document.Documents;
import org.dcadmm.io.internal.document.Edits;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.io.internal.input.HostProblem;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;
import org.dcadmm.io.internal.input.ProblemFile;
import org.dcadmm.io.internal.input.Recipes;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.ResultJson;
import org.slf4j.LoggerFactory;

/**
 * Serves one host's part in a session. With checkpoints it keeps its changes on disk, so that it
 * goes on with them after a restart.
 */
final class HostService implements SessionService {
  private static final String STATE = "session.json";
  private static final int VERSION = 1;
  private static final String FORMULA = "formula";

  private final Map<String, String> options;
  private final Plugins plugins;
  private final UnaryOperator<Host> withOptions;
  private final Optional<Path> stateFile;
  private final StandingHost session;

  /** Empty on a host that has a table in place of a problem file. */
  private final Optional<EditedProblem> edits;

  private final EarlierFits fits;
  private HostFile config;

  HostService(
      HostFile given,
      Map<String, String> options,
      UnaryOperator<Host> withOptions,
      Plugins plugins) {
    this.options = options;
    this.withOptions = withOptions;
    this.plugins = plugins;
    config = given;
    Optional<ProblemFile> file =
        given.hasData()
            ? Optional.empty()
            : Optional.of(HostProblem.open(given.problemFile(), plugins));
    Problem problem =
        file.map(ProblemFile::part).orElseGet(() -> Problem.of(1, Agent.named(given.name())));
    stateFile =
        Optional.ofNullable(Job.of(host(given, problem, options)).checkpoints())
            .map(folder -> folder.resolve(STATE));
    Optional<Section> state = stateFile.filter(Files::exists).map(HostService::read);
    if (state.isPresent()) {
      config = given.connected(state.get().required("connections", "the hosts and links"));
      if (file.isPresent()) {
        Field root =
            state.get().required("problem", "the problem, or remove this file to begin anew");
        file =
            Optional.of(
                ProblemFile.open(Edits.placed(root, given.problemFile()), plugins, new Recipes()));
        problem = file.get().part();
      }
    }
    fits = new EarlierFits(given.problemFile(), state.flatMap(saved -> saved.optional("fits")));
    StandingHost standing = new StandingHost(host(config, problem, options));
    session = standing;
    edits = file.map(own -> new EditedProblem(standing, own, ProblemFile::part, plugins));
  }

  @Override
  public void change(String verb, Field request) {
    if (verb.equals("connect")) {
      HostFile changed =
          config.connected(request.section(List.of(verb)).required(verb, "the hosts or the links"));
      session.become(host(changed, session.problem(), options));
      config = changed;
    } else if (verb.equals("open")) {
      throw request.error(
          "A host has opened the problem that its host file names. Change that with set, replace, join and leave.");
    } else {
      edits
          .orElseThrow(
              () ->
                  request.error(
                      "This host has a table, and one agent. Give 'solve' another formula instead."))
          .change(verb, request);
      List<List<String>> links =
          session.links().stream().map(link -> List.of(link.from(), link.to())).toList();
      config =
          config.connected(
              Edits.parse(text(new Json().put("links", links)), SessionProtocol.REQUEST));
    }
    save();
  }

  @Override
  public void solve(Field given, Consumer<Json> reply) {
    Section section =
        given
            .section(Stream.concat(HostSettings.keys().stream(), Stream.of(FORMULA)).toList())
            .withoutBlanks();
    Map<String, String> once = HostSettings.overridden(options, section);
    Optional<Field> formula = section.optional(FORMULA);
    if (edits.isEmpty()) {
      fit(config.data(formula).orElseThrow(), once, reply);
    } else if (formula.isPresent()) {
      throw formula
          .get()
          .error("This host has a problem file, and only a table takes a formula. Leave it out.");
    } else {
      Origin origin = edits.get().origin();
      Host host = host(config, session.problem(), once);
      session.solve(
          Job.of(host).settings(),
          result -> reply.accept(json(config.loaded(host, origin.byName()), result)));
    }
  }

  /** The rows count as disclosed from when this host has agreed to a model of them. */
  private void fit(HostData data, Map<String, String> once, Consumer<Json> reply) {
    data.follow(fits);
    AtomicReference<Host> host = new AtomicReference<>(host(config, session.problem(), once));
    Job job = Job.of(Objects.requireNonNull(host.get()));
    Posing posing =
        data.posing(
            config.hosts(),
            job.isMasked(),
            problem -> host.updateAndGet(placeholder -> host(config, problem, once)),
            () -> {
              fits.add(data.rows());
              save();
            });
    try {
      session.solve(
          job.settings(),
          posing,
          result ->
              reply.accept(
                  json(
                      data.addedTo(
                          config.loaded(Objects.requireNonNull(host.get()), Optional.empty())),
                      result)));
    } catch (InvalidInputException | SolveException told) {
      data.throwOwnRefusal();
      throw told;
    }
  }

  @Override
  public void finish() {
    try {
      if (stateFile.isPresent()) {
        Files.deleteIfExists(stateFile.get());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          stateFile.get() + " cannot be removed: " + e.getMessage() + ".", e);
    }
  }

  @Override
  public void close() {
    session.close();
  }

  private Host host(HostFile file, Problem problem, Map<String, String> settings) {
    return withOptions.apply(file.host(problem, settings, plugins));
  }

  private Json json(LoadedProblem loaded, Result result) {
    ResultOptions.warn(loaded, result);
    return ResultJson.of(loaded, result).put("solve", session.solves());
  }

  private void save() {
    if (stateFile.isEmpty()) {
      return;
    }
    Json state = new Json().put("version", VERSION).put("connections", config.connections());
    edits.ifPresentOrElse(
        own -> state.put("problem", Edits.plain(own.root())), () -> state.put("fits", fits.json()));
    try {
      Disk.replace(stateFile.get(), text(state).getBytes(StandardCharsets.US_ASCII));
    } catch (IOException e) {
      throw new UncheckedIOException(
          stateFile.get()
              + " cannot be written: "
              + e.getMessage()
              + ". The change holds, but would not outlast a restart.",
          e);
    }
  }

  private static Section read(Path file) {
    Field root = Documents.read(file);
    root.peek("version")
        .filter(version -> version.integer(1, Integer.MAX_VALUE) > VERSION)
        .ifPresent(
            version -> {
              throw version.error(Documents.tooNew("session", version.text("a version"), VERSION));
            });
    LoggerFactory.getLogger(HostService.class)
        .warn(
            "Going on with the session in {}, in place of the problem and the hosts as they were given.",
            file);
    return root.section(List.of("version", "connections", "problem", "fits"));
  }

  private static String text(Json json) {
    StringWriter text = new StringWriter();
    try {
      json.writeLineTo(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
