package org.dcadmm.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dcadmm.cli.input.EarlierRun;
import org.dcadmm.cli.input.ProblemOptions;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.dcadmm.core.Session;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.io.internal.document.Edits;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;
import org.dcadmm.io.internal.input.ProblemFile;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.ResultJson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Serves a session whose agents are all in this process. */
final class LocalService implements SessionService {
  private static final String FORMULA = "formula";
  private static final String TRACE = "trace";

  private final Map<String, List<String>> commandReading;
  private final Map<String, String> commandSolving;
  private final Plugins plugins;
  private final BooleanSupplier stopped;
  private @Nullable Opened opened;
  private Consumer<Progress> listener = progress -> {};

  /**
   * A problem, with the options by which it was read and is solved.
   *
   * @param edits only for a problem file
   */
  private record Opened(
      Field source,
      Map<String, List<String>> reading,
      Map<String, String> solving,
      LoadedProblem first,
      Session session,
      Optional<EditedProblem> edits) {

    /** A result shows only the name of the first network. */
    LoadedProblem now() {
      Origin origin = edits.map(EditedProblem::origin).orElse(first.origin());
      return new LoadedProblem(first.file(), session.problem(), first.topology(), origin);
    }
  }

  LocalService(
      Map<String, List<String>> reading,
      Map<String, String> solving,
      Plugins plugins,
      BooleanSupplier stopped) {
    commandReading = reading;
    commandSolving = solving;
    this.plugins = plugins;
    this.stopped = stopped;
  }

  @Override
  public void change(String verb, Field request) {
    if (verb.equals("open")) {
      open(request.section(List.of(verb, "options")));
    } else if (verb.equals("connect")) {
      throw request.error("Only a host has others to connect to. Use 'dcadmm node --session'.");
    } else {
      opened(request)
          .edits
          .orElseThrow(
              () ->
                  request.error(
                      "Only a problem file's agents and data can be changed. Open the changed file instead."))
          .change(verb, request);
    }
  }

  @Override
  public void solve(Field options, Consumer<Json> reply) {
    Section section =
        options.section(joined(HostSettings.keys(), List.of(FORMULA, TRACE))).withoutBlanks();
    Opened current = opened(options);
    Settings settings = HostSettings.of(HostSettings.overridden(current.solving, section), plugins);
    boolean tracing = section.optional(TRACE).map(HostFile::isTrue).orElse(false);
    Optional<Field> formula = section.optional(FORMULA);
    if (formula.isPresent()) {
      Map<String, List<String>> reading = new LinkedHashMap<>(current.reading);
      reading.put(FORMULA, List.of(formula.get().text("a formula")));
      current = load(current.source, reading, current.solving);
    }
    LoadedProblem loaded = current.now();
    List<Json> trace = new ArrayList<>();
    listener = tracing ? progress -> trace.add(row(progress, loaded)) : progress -> {};
    Result result = current.session.solve(settings);
    ResultOptions.warn(loaded, result);
    Json json = ResultJson.of(loaded, result);
    reply.accept(tracing ? json.put(TRACE, trace) : json);
  }

  @Override
  public void close() {
    if (opened != null) {
      opened.session.close();
    }
  }

  private Opened opened(Field request) {
    if (opened == null) {
      throw request.error("No problem is open. Begin with {\"open\": PROBLEM}.");
    }
    return opened;
  }

  private void open(Section request) {
    List<String> readingKeys =
        CommandSpec.forAnnotatedObject(new ProblemOptions()).options().stream()
            .map(option -> option.longestName().substring(2))
            .toList();
    Map<String, List<String>> reading = new LinkedHashMap<>(commandReading);
    Map<String, String> solving = commandSolving;
    Optional<Field> options = request.optional("options");
    if (options.isPresent()) {
      Section section =
          options.get().section(joined(HostSettings.keys(), readingKeys)).withoutBlanks();
      readingKeys.forEach(
          key ->
              section.optional(key).ifPresent(field -> reading.put(key, texts(field, "a value"))));
      solving = HostSettings.overridden(solving, section);
    }
    Opened next =
        load(request.required("open", "a problem file's content, or a path"), reading, solving);
    close();
    opened = next;
  }

  private Opened load(
      Field source, Map<String, List<String>> reading, Map<String, String> solving) {
    Settings settings = HostSettings.of(solving, plugins);
    List<String> arguments = new ArrayList<>();
    reading.forEach(
        (key, values) -> values.forEach(value -> arguments.add("--" + key + "=" + value)));
    arguments.add("--");
    arguments.addAll(
        source.isMapping() ? List.of(SessionProtocol.REQUEST.toString()) : texts(source, "a path"));
    ProblemOptions options = new ProblemOptions().replaying(settings.faults());
    try {
      Converters.of(new CommandLine(options)).parseArgs(arguments.toArray(String[]::new));
    } catch (ParameterException e) {
      throw source.error(String.valueOf(e.getMessage()));
    }
    LoadedProblem loaded =
        source.isMapping()
            ? options.load(Edits.placed(source, SessionProtocol.REQUEST), plugins, settings.seed())
            : options.load(plugins, settings.seed(), EarlierRun.none(settings.profile()));
    Session session =
        loaded.handTo(
            Solver.with(settings)
                    .withCancellation(stopped)
                    .withListener(progress -> listener.accept(progress))
                ::open);
    return new Opened(
        source,
        reading,
        solving,
        loaded,
        session,
        options
            .problemFile()
            .map(file -> new EditedProblem(session, file, ProblemFile::problem, plugins)));
  }

  private static Json row(Progress progress, LoadedProblem loaded) {
    return new Json()
        .put("iteration", progress.iteration())
        .put("objective", loaded.inOwnSense(progress.objective()))
        .put("primalResidual", progress.primalResidual())
        .put("dualResidual", progress.dualResidual())
        .put("rounds", progress.rounds())
        .put("numbersSent", progress.numbersSent());
  }

  private static List<String> texts(Field field, String wanted) {
    return (field.isList() ? field.items(wanted) : List.of(field))
        .stream().map(item -> item.text(wanted)).toList();
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
