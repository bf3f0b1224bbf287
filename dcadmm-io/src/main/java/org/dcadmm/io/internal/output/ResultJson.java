package org.dcadmm.io.internal.output;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.model.ImageSet;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.Partition;
import org.dcadmm.problems.model.Model;

/** The JSON result, as docs/command.md describes it. */
public final class ResultJson {
  /** The version of the format. Adding a key does not change it. */
  public static final int VERSION = 1;

  private ResultJson() {}

  /** Returns a whole result. */
  public static Json of(LoadedProblem loaded, Result result) {
    Json json =
        new Json()
            .put("version", VERSION)
            .put("status", result.status())
            .put("message", result.message())
            .put("objective", loaded.inOwnSense(result.objective()))
            .put("x", result.x())
            .put("names", result.names())
            .putAll(
                loaded
                    .origin()
                    .byName()
                    .map(model -> Map.of("values", values(model, result)))
                    .orElse(Map.of()))
            .put("method", result.method())
            .put("methodReason", result.methodReason())
            .put("sharedVariables", result.sharedVariables())
            .put("iterations", result.iterations())
            .put("rounds", result.rounds())
            .put("messages", result.messages())
            .put("numbersSent", result.numbersSent())
            .put("bitsSent", result.bitsSent())
            .put("primalResidual", result.primalResidual())
            .put("dualResidual", result.dualResidual())
            .put("dualityGap", result.dualityGap())
            .put("disagreement", result.disagreement())
            .put("seconds", result.seconds())
            .put("multipliers", multipliers(loaded, result))
            .put("couplingMultipliers", inOwnSense(loaded, result.couplingMultipliers()))
            .put("setMultipliers", setMultipliers(loaded, result))
            .put("ergodicAverage", result.ergodicAverage())
            .put(
                "certificate",
                result.certificate().map(found -> certificate(found, loaded.conflicts(result))));
    loaded
        .origin()
        .grid()
        .ifPresent(
            grid ->
                json.put(
                    "grid",
                    GridJson.of(
                        grid.operatingPoint(loaded.problem(), result.x(), result.multipliers()))));
    loaded.origin().fit().ifPresent(fit -> FitJson.addTo(json, fit, result));
    return json.put("guarantees", guarantees(result.guarantees()))
        .put("settings", settings(loaded, result.settings()))
        .put("warmStart", warmStart(result.warmStart()));
  }

  /** Returns one object for each guarantee. */
  public static List<Json> guarantees(List<Guarantee> guarantees) {
    return guarantees.stream()
        .map(
            one ->
                new Json()
                    .put("name", one.name())
                    .put("subject", one.subject())
                    .put("verdict", one.verdict())
                    .put("detail", one.detail()))
        .toList();
  }

  /** Returns how the problem was read and solved. */
  public static Json settings(LoadedProblem loaded, Settings settings) {
    return new Json()
        .put("file", loaded.file().toString())
        .putAll(loaded.origin().settings())
        .put("agents", loaded.problem().agents().size())
        .put("network", loaded.topology().name())
        .put("diameter", settings.diameter())
        .put("profile", settings.profile())
        .put("tolerance", settings.tolerance())
        .put("maxIterations", settings.maxIterations())
        .put(
            "timeLimit",
            settings.timeLimit().map(limit -> limit.getSeconds() + limit.getNano() / 1e9))
        .put("gamma", settings.gamma())
        .put("schedule", settings.schedule().map(ToleranceSchedule::name))
        .put("consensus", settings.consensus().map(ConsensusStrategy::name))
        .put("metric", settings.metric())
        .put("localTolerance", settings.localTolerance())
        .put("maxRoundsPerAverage", settings.maxRoundsPerAverage())
        .put("faults", settings.faults().toString())
        .put("strict", settings.strict())
        .put("threads", settings.threads())
        .put("seed", settings.seed());
  }

  /**
   * Returns each agent's multipliers by row name, with the sign that suits the file's own sense.
   */
  public static Map<String, Map<String, Double>> multipliers(LoadedProblem loaded, Result result) {
    if (loaded.origin().byName().isPresent()) {
      return multipliers(loaded.origin().byName().get(), loaded, result);
    }
    Map<String, double[]> values = result.multipliers();
    Map<String, Map<String, Double>> named = new LinkedHashMap<>();
    for (Agent agent : loaded.problem().agents()) {
      PrimitiveIterator.OfDouble next =
          Arrays.stream(values.getOrDefault(agent.name(), new double[0])).iterator();
      Map<String, Double> own = new LinkedHashMap<>();
      for (Rows rows : agent.rows()) {
        for (int r = 0; r < rows.size(); r++) {
          // A name used twice gets the row's place among the agent's rows, so that neither is lost.
          String name =
              own.containsKey(rows.name(r))
                  ? rows.name(r) + " (row " + (own.size() + 1) + ")"
                  : rows.name(r);
          own.put(name, next.hasNext() ? loaded.inOwnSense(next.nextDouble()) : Double.NaN);
        }
      }
      named.put(agent.name(), own);
    }
    if (loaded.partition().equals(Optional.of(Partition.BLOCKS))) {
      // The master rows are rows of the file like any other.
      named.putAll(couplingMultipliers(loaded, result));
    }
    return named;
  }

  /** Returns the same without the master rows of a decomposition, which are a coupling's. */
  public static Map<String, Map<String, Double>> ownMultipliers(
      LoadedProblem loaded, Result result) {
    Map<String, Map<String, Double>> named = multipliers(loaded, result);
    if (loaded.origin().byName().isEmpty()) {
      named.keySet().retainAll(result.multipliers().keySet());
    }
    return named;
  }

  /** A host maximises if the whole does, though its own agents may state no objective. */
  private static Map<String, Map<String, Double>> multipliers(
      Model model, LoadedProblem loaded, Result result) {
    Map<String, Map<String, Double>> named = new LinkedHashMap<>();
    Map<String, Double> shared = model.shared().multipliers(result);
    if (!shared.isEmpty()) {
      named.put(model.shared().name(), shared);
    }
    model.agents().forEach((name, agent) -> named.put(name, agent.multipliers(result)));
    if (model.maximises() != loaded.origin().maximises()) {
      named.values().forEach(own -> own.replaceAll((row, value) -> 0 - value));
    }
    return named;
  }

  private static Json values(Model model, Result result) {
    Map<String, Map<String, double[]>> own = new LinkedHashMap<>();
    model.agents().forEach((name, agent) -> own.put(name, agent.values(result)));
    return new Json().put("shared", model.shared().values(result)).put("agents", own);
  }

  /** Returns each coupling's multipliers by row name, in the file's own sense. */
  public static Map<String, Map<String, Double>> couplingMultipliers(
      LoadedProblem loaded, Result result) {
    Map<String, double[]> values = result.couplingMultipliers();
    Map<String, Map<String, Double>> named = new LinkedHashMap<>();
    for (Coupling coupling : loaded.problem().couplings()) {
      double[] found = values.getOrDefault(coupling.name(), new double[0]);
      Map<String, Double> own = new LinkedHashMap<>();
      for (int r = 0; r < coupling.size(); r++) {
        String name = coupling.rowName(r);
        own.put(
            own.containsKey(name) ? name + " (row " + (r + 1) + ")" : name,
            r < found.length ? loaded.inOwnSense(found[r]) : Double.NaN);
      }
      named.put(coupling.name(), own);
    }
    return named;
  }

  /** Returns the normals to the shared sets, and to each agent's, in the file's own sense. */
  private static Json setMultipliers(LoadedProblem loaded, Result result) {
    Map<String, List<double[]>> own = new LinkedHashMap<>();
    result.setMultipliers().forEach((agent, sets) -> own.put(agent, inOwnSense(loaded, sets)));
    Map<String, Map<String, double[]>> named = new LinkedHashMap<>();
    for (Agent agent : loaded.problem().agents()) {
      List<double[]> normals = own.getOrDefault(agent.name(), List.of());
      for (int c = 0; c < normals.size(); c++) {
        if (agent.sets().get(c) instanceof ImageSet set && set.name.isPresent()) {
          named
              .computeIfAbsent(agent.name(), name -> new LinkedHashMap<>())
              .put(set.name.get(), normals.get(c));
        }
      }
    }
    return new Json()
        .put("shared", inOwnSense(loaded, result.sharedSetMultipliers()))
        .put("agents", own)
        .put("named", named);
  }

  private static Map<String, double[]> inOwnSense(
      LoadedProblem loaded, Map<String, double[]> parts) {
    parts.values().forEach(part -> Arrays.setAll(part, k -> loaded.inOwnSense(part[k])));
    return parts;
  }

  private static List<double[]> inOwnSense(LoadedProblem loaded, List<double[]> parts) {
    return parts.stream()
        .map(part -> Arrays.stream(part).map(loaded::inOwnSense).toArray())
        .toList();
  }

  private static Json certificate(Certificate certificate, List<Certificate.Conflict> named) {
    List<Json> conflicts =
        named.stream()
            .map(
                one ->
                    new Json()
                        .put("agent", one.agent())
                        .put("constraint", one.constraint())
                        .put("multiplier", one.multiplier()))
            .toList();
    return new Json().put("conflicts", conflicts).put("direction", certificate.direction());
  }

  private static Json warmStart(WarmStart start) {
    return new Json()
        .put("x", start.x())
        .put("common", start.common())
        .put("agents", start.agents());
  }
}
