package org.dcadmm.io.internal.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.io.internal.document.Documents;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.problems.internal.readers.AuxiliaryNames;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.io.TextFiles;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Reads where to start from an earlier result. It builds no tree, since a state can be large. */
public final class WarmStartFile {
  private static final String WAY_OUT =
      OptionNames.explained(" Give a file that 'solve --out' wrote.");
  private static final int MAX_DEPTH = 32;

  private final Path file;
  private final JsonParser parser;
  private final Map<String, Map<String, double[]>> agents = new LinkedHashMap<>();
  private Map<String, double[]> common = Map.of();
  private final Map<String, Map<String, Double>> rows = new LinkedHashMap<>();
  private final Map<String, double[]> couplings = new LinkedHashMap<>();
  private OptionalDouble tolerance = OptionalDouble.empty();
  private OptionalDouble objective = OptionalDouble.empty();
  private final Map<String, Double> vectors = new LinkedHashMap<>();
  private List<String> names = List.of();
  private Optional<Partition> partition = Optional.empty();
  private boolean mayLackAgents = true;
  private double @Nullable [] answer;
  private double @Nullable [] point;

  private WarmStartFile(Path file, JsonParser parser) {
    this.file = file;
    this.parser = parser;
  }

  /** Reads a result whose variables are those of {@code problem}. An {@code x} alone is enough. */
  public static WarmStart read(Path file, Problem problem) {
    return open(file).startFor(problem);
  }

  /** Reads a result before its problem is known. */
  public static WarmStartFile open(Path file) {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(
                StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .build();
    try (JsonParser parser = factory.createParser(text(file))) {
      WarmStartFile reader = new WarmStartFile(file, parser);
      reader.result();
      return reader;
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
      throw new InvalidInputException(
          file + line + ": This is not valid JSON: " + Documents.reason(e) + "." + WAY_OUT, e);
    } catch (IOException e) {
      throw new InvalidInputException(
          file + " cannot be read: " + e.getMessage() + "." + WAY_OUT, e);
    }
  }

  /** A result may be far longer than a problem file, so only the heap limits it. */
  public static String text(Path file) {
    long limit = Math.min(Runtime.getRuntime().maxMemory() / 6, Integer.MAX_VALUE / 2);
    StringBuilder text = new StringBuilder();
    TextFiles.forEachLine(
        file,
        (line, number) -> {
          if (text.append(line).append('\n').length() > limit) {
            throw new InvalidInputException(
                file
                    + " is longer than the limit of "
                    + (limit >> 20)
                    + " MB, a sixth of Java's heap and at most 1 GB. Raise the heap with -Xmx, which the command takes in DCADMM_OPTS, or keep only its 'x'.");
          }
        });
    return text.toString();
  }

  private void result() throws IOException {
    parser.nextToken();
    expect(JsonToken.START_OBJECT, "an object");
    while (nextMember()) {
      switch (parser.currentName().toLowerCase(Locale.ROOT)) {
        case "version" -> requireKnownVersion();
        case "x" -> answer = numbers();
        case "names" -> names = names();
        case "warmstart" -> state();
        case "settings" -> settings();
        case "multipliers" -> members(this::rowMultipliers);
        case "couplingmultipliers" ->
            members(
                name -> {
                  if (parser.isExpectedStartArrayToken()) {
                    couplings.put(name, numbers());
                  }
                });
        case "values" -> members(this::values);
        case "objective" -> objective = number();
        default -> parser.skipChildren();
      }
    }
  }

  private void state() throws IOException {
    expect(JsonToken.START_OBJECT, "an object");
    while (nextMember()) {
      switch (parser.currentName()) {
        case "x" -> point = numbers();
        case "common" -> common = arrays();
        case "agents" -> {
          expect(JsonToken.START_OBJECT, "an object");
          while (nextMember()) {
            agents.put(parser.currentName(), arrays());
          }
        }
        default -> parser.skipChildren();
      }
    }
  }

  /** Settings and multipliers only advise, so any other shape of them is passed over. */
  private void settings() throws IOException {
    boolean object = parser.isExpectedStartObjectToken();
    if (object) {
      partition = Optional.of(Partition.DEALT);
      while (nextMember()) {
        if (parser.currentName().equals(Partition.KEY)) {
          partition = Partition.named(parser.getText());
        } else if (parser.currentName().equals("tolerance")) {
          tolerance = number();
        }
        parser.skipChildren();
      }
    }
    parser.skipChildren();
  }

  private void rowMultipliers(String agent) throws IOException {
    Map<String, Double> own = new LinkedHashMap<>();
    rows.put(agent, own);
    members(row -> own.put(row, number().orElse(Double.NaN)));
  }

  private void values(String kind) throws IOException {
    members(
        name -> {
          if (kind.equals("shared")) {
            vector(name);
          } else {
            members(own -> vector(name + "." + own));
          }
        });
  }

  private void vector(String name) throws IOException {
    double[] entries = parser.isExpectedStartArrayToken() ? numbers() : new double[0];
    for (int j = 0; j < entries.length; j++) {
      vectors.put(entries.length == 1 ? name : name + "[" + (j + 1) + "]", entries[j]);
    }
  }

  private interface Member {
    void read(String name) throws IOException;
  }

  /** Hands on each member of an object, and passes over whatever is left unread. */
  private void members(Member member) throws IOException {
    boolean object = parser.isExpectedStartObjectToken();
    while (object && nextMember()) {
      member.read(parser.currentName());
      parser.skipChildren();
    }
    parser.skipChildren();
  }

  private OptionalDouble number() throws IOException {
    parser.skipChildren();
    return parser.currentToken().isNumeric()
        ? OptionalDouble.of(parser.getDoubleValue())
        : OptionalDouble.empty();
  }

  /** Returns the tolerance of the result's run. */
  public OptionalDouble tolerance() {
    return tolerance;
  }

  /** Returns the objective that the result states, in its file's own sense. */
  public OptionalDouble objective() {
    return objective;
  }

  /** Returns the answer that the result shows. Its state adds only what is not shown. */
  public WarmStart answerTo(LoadedProblem loaded) {
    mayLackAgents = false;
    point = answer != null ? answer : point;
    WarmStart state = startFor(loaded);
    Map<String, double[]> shared = state.common();
    Map<String, Map<String, double[]>> own = state.agents();
    UnaryOperator<double[]> minimising =
        values ->
            Arrays.stream(values).map(v -> Double.isFinite(v) ? loaded.inOwnSense(v) : 0).toArray();
    couplings.forEach(
        (name, values) -> shared.put(Start.COUPLING + name, minimising.apply(values)));
    // A model shows multipliers by constraint, so those of its rows come from the state.
    if (loaded.origin().byName().isEmpty()) {
      rows.forEach(
          (agent, values) ->
              own.computeIfAbsent(agent, name -> new LinkedHashMap<>())
                  .put(
                      Start.ROWS,
                      minimising.apply(values.values().stream().mapToDouble(v -> v).toArray())));
    }
    return WarmStart.of(state.x(), shared, own);
  }

  /** Returns whether the result's vectors by name, if it has any, are those of a point. */
  public boolean showsValuesOf(List<String> variables, double[] x) {
    return IntStream.range(0, x.length)
        .allMatch(j -> vectors.getOrDefault(variables.get(j), x[j]) == x[j]);
  }

  /** Returns the partition of the result's run. Results that name none are from dealt rows. */
  public Optional<Partition> partition() {
    return partition.or(() -> agents.isEmpty() ? Optional.empty() : Optional.of(Partition.DEALT));
  }

  /** Returns the start. Duals go by position, so they are left out if rows have changed agents. */
  public WarmStart startFor(LoadedProblem loaded) {
    WarmStart start = startFor(loaded.problem());
    boolean bothDealt =
        loaded.partition().equals(partition()) && partition().equals(Optional.of(Partition.DEALT));
    if (loaded.partition().isEmpty()
        || bothDealt
        || agents.isEmpty()
        || loaded.problem().agents().stream().allMatch(this::hadItsRows)) {
      return start;
    }
    LoggerFactory.getLogger(WarmStartFile.class)
        .warn("The agents in {} had other rows, so only its x is used.", file);
    return WarmStart.at(start.x());
  }

  private boolean hadItsRows(Agent agent) {
    List<String> own =
        agent.rows().stream()
            .flatMap(block -> IntStream.range(0, block.size()).mapToObj(block::name))
            .toList();
    return agents.containsKey(agent.name())
        && (!rows.containsKey(agent.name())
            || own.equals(List.copyOf(rows.get(agent.name()).keySet())));
  }

  private WarmStart startFor(Problem problem) {
    double[] whole = point != null ? point : answer;
    if (whole == null) {
      throw new InvalidInputException(file + ": There is no 'x' to start from." + WAY_OUT);
    }
    WarmStart carried = mayLackAgents ? forOtherAgents(problem, whole) : null;
    if (carried != null) {
      return carried;
    }
    int[] kept = withoutOtherAgents(problem, whole.length);
    List<String> wanted = problem.names();
    int[] places = IntStream.range(0, wanted.size()).toArray();
    if (!fits(kept, wanted)) {
      // A model's auxiliary variables come and go with its constraints and data, and start at 0.
      kept =
          Arrays.stream(kept)
              .filter(j -> j >= names.size() || !AuxiliaryNames.matches(names.get(j)))
              .toArray();
      places = Arrays.stream(places).filter(j -> !AuxiliaryNames.matches(wanted.get(j))).toArray();
    }
    if (kept.length != places.length) {
      throw mismatch("has " + kept.length + " variables but the problem has " + places.length);
    }
    double[] x = new double[wanted.size()];
    for (int j = 0; j < kept.length; j++) {
      x[places[j]] = whole[kept[j]];
      if (kept[j] < names.size() && !names.get(kept[j]).equals(wanted.get(places[j]))) {
        throw mismatch(
            "has "
                + Field.quoted(names.get(kept[j]))
                + " as variable "
                + (places[j] + 1)
                + " where the problem has "
                + Field.quoted(wanted.get(places[j])));
      }
    }
    try {
      return WarmStart.of(x, common, agents);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    }
  }

  /** Finds variables by name if agents have joined. Theirs begin at zero. */
  private @Nullable WarmStart forOtherAgents(Problem problem, double[] whole) {
    Set<String> joined =
        problem.agents().stream()
            .filter(
                agent -> !agent.privateVariables().isEmpty() && !agents.containsKey(agent.name()))
            .map(Agent::name)
            .collect(Collectors.toSet());
    if (joined.isEmpty() || agents.isEmpty() || names.size() != whole.length) {
      return null;
    }
    Map<String, Double> values = new HashMap<>();
    IntStream.range(0, whole.length).forEach(j -> values.put(names.get(j), whole[j]));
    List<String> wanted = problem.names();
    return wanted.stream().allMatch(name -> values.containsKey(name) || belongsTo(joined, name))
        ? WarmStart.of(
            wanted.stream().mapToDouble(name -> values.getOrDefault(name, 0.0)).toArray(),
            common,
            agents)
        : null;
  }

  private boolean fits(int[] kept, List<String> wanted) {
    return kept.length == wanted.size()
        && IntStream.range(0, kept.length)
            .allMatch(j -> kept[j] >= names.size() || names.get(kept[j]).equals(wanted.get(j)));
  }

  /** A host starts from a whole result too, without the private variables of agents elsewhere. */
  private int[] withoutOtherAgents(Problem problem, int length) {
    Set<String> others = new HashSet<>(agents.keySet());
    others.addAll(rows.keySet());
    problem.agents().forEach(agent -> others.remove(agent.name()));
    Set<String> wanted = others.isEmpty() ? Set.of() : new HashSet<>(problem.names());
    return IntStream.range(0, length)
        .filter(
            j ->
                j >= names.size()
                    || wanted.contains(names.get(j))
                    || !belongsTo(others, names.get(j)))
        .toArray();
  }

  private static boolean belongsTo(Set<String> agents, String variable) {
    return IntStream.range(0, variable.length())
        .anyMatch(k -> variable.charAt(k) == '.' && agents.contains(variable.substring(0, k)));
  }

  private Map<String, double[]> arrays() throws IOException {
    expect(JsonToken.START_OBJECT, "an object");
    Map<String, double[]> arrays = new LinkedHashMap<>();
    while (nextMember()) {
      arrays.put(parser.currentName(), numbers());
    }
    return arrays;
  }

  /** Reads a list in which null stands for NaN, as it does in a result. */
  private double[] numbers() throws IOException {
    expect(JsonToken.START_ARRAY, "a list of numbers");
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      if (!token.isNumeric()) {
        expect(JsonToken.VALUE_NULL, "a number");
      }
      numbers.add(token.isNumeric() ? parser.getDoubleValue() : Double.NaN);
    }
    return numbers.build().toArray();
  }

  private List<String> names() throws IOException {
    expect(JsonToken.START_ARRAY, "a list of names");
    List<String> read = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      expect(JsonToken.VALUE_STRING, "a name");
      read.add(parser.getText());
    }
    return read;
  }

  private void requireKnownVersion() throws IOException {
    expect(JsonToken.VALUE_NUMBER_INT, "a whole number as the version");
    if (parser.getDoubleValue() != ResultJson.VERSION) {
      throw error(Documents.tooNew("result", parser.getText(), ResultJson.VERSION));
    }
  }

  /** Moves to the value of an object's next member, if it has one. */
  private boolean nextMember() throws IOException {
    return parser.nextToken() == JsonToken.FIELD_NAME && parser.nextToken() != null;
  }

  private void expect(JsonToken token, String wanted) {
    if (parser.currentToken() != token) {
      throw error("Expected " + wanted + "." + WAY_OUT);
    }
  }

  private InvalidInputException error(String message) {
    return new InvalidInputException(
        file + ", line " + parser.currentLocation().getLineNr() + ": " + message);
  }

  private InvalidInputException mismatch(String how) {
    return new InvalidInputException(
        file
            + ": The warm start "
            + how
            + ". Start from a result of a problem with the same variables.");
  }
}
