package org.dcadmm.problems.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.jspecify.annotations.Nullable;

/**
 * A problem written with named vectors. It builds an ordinary {@link Problem}, and reads that
 * problem's results by name. It is mutable, and for one thread at a time.
 *
 * <pre>{@code
 * Model model = new Model();
 * Total demand = model.coupling("demand").equalTo(load);
 * Part coal = model.agent("coal");
 * Variable output = coal.variable("output", 24).bounded(0, 260);
 * coal.minimise(sumSquares(output).times(0.02).plus(output.sum().times(15)));
 * coal.require("ramps", abs(diff(output)).atMost(10));
 * coal.contribute(demand, output);
 * }</pre>
 */
public final class Model {
  static final int MOST_VARIABLES = 10_000_000;

  final Providers providers;

  /** The number of entries in all parts' variables. */
  int entries;

  /** The most rows that an item of data has had. */
  long dataRows;

  /** Counts the changes after which every part must be worked out again. */
  int revision;

  private final Part shared = new Part(this, Part.SHARED);
  private final Map<String, Part> agents = new LinkedHashMap<>();
  private final Map<String, Total> couplings = new LinkedHashMap<>();
  private boolean minimises;
  private boolean maximises;
  private @Nullable BuiltProblem built;
  private @Nullable Reading reading;

  /**
   * Starts an empty model, whose texts can name the plug-ins that {@link Plugins#discover} finds.
   */
  public Model() {
    this(Plugins.discover());
  }

  /** Starts an empty model, whose texts can name these plug-ins. */
  public Model(Plugins plugins) {
    providers = new Providers(plugins);
  }

  /** Returns the part that all agents know. Its cost counts once. */
  public Part shared() {
    return shared;
  }

  /** Declares a shared vector. An agent uses the entries that its statements mention. */
  public Variable variable(String name, int length) {
    return shared.variable(name, length);
  }

  /** Adds an agent. Agents are in the order of the network's nodes. */
  public Part agent(String name) {
    if (name.isBlank() || name.equals(Part.SHARED) || agents.containsKey(name)) {
      throw new InvalidInputException(
          "The agent's name "
              + Place.quoted(name)
              + " is blank or taken. Give each agent a name of its own, other than 'shared'.");
    }
    Part agent = new Part(this, name);
    agents.put(name, agent);
    changed();
    return agent;
  }

  /** Returns the agents by name, in the order added. */
  public Map<String, Part> agents() {
    return Collections.unmodifiableMap(agents);
  }

  /** Adds a coupling that has as many rows as its ends have entries. */
  public Total coupling(String name) {
    return add(name, 0);
  }

  /** Adds a coupling with so many rows. */
  public Total coupling(String name, int rows) {
    if (rows < 1 || rows > MOST_VARIABLES) {
      throw new InvalidInputException(
          "The coupling "
              + Place.quoted(name)
              + " has "
              + rows
              + " rows. Give it 1 to "
              + MOST_VARIABLES
              + ".");
    }
    return add(name, rows);
  }

  /** Returns the couplings by name, in the order added. */
  public Map<String, Total> couplings() {
    return Collections.unmodifiableMap(couplings);
  }

  /** Returns whether the parts maximise. The problem's cost is then minus their objective. */
  public boolean maximises() {
    return maximises;
  }

  /**
   * Returns the problem, with the present data. After the declared variables of the shared part and
   * of each agent, its x may hold auxiliary ones, such as the epigraph variable of a maximum.
   */
  public Problem problem() {
    return built().problem;
  }

  /** Returns a result's objective as the model states it, whether that minimises or maximises. */
  public double objective(Result result) {
    return inOwnSense(result.objective());
  }

  /** Returns the conflicts of a result's certificate, with bounds too under their own names. */
  public List<Certificate.Conflict> conflicts(Result result) {
    return result.certificate().map(Certificate::conflicts).map(built()::renamed).orElse(List.of());
  }

  BuiltProblem built() {
    if (built == null) {
      built = new BuiltProblem(this);
    }
    return built;
  }

  /** Results copy their arrays on every call, so the last one is kept. */
  Reading reading(Result result) {
    if (reading == null || !reading.result.equals(result)) {
      reading = new Reading(this, result);
    }
    return reading;
  }

  double inOwnSense(double cost) {
    return maximises ? 0 - cost : cost;
  }

  void changed() {
    built = null;
  }

  int revise() {
    changed();
    return ++revision;
  }

  void requireSense(boolean maximised, Part part) {
    if (maximised ? minimises : maximises) {
      throw part.refusal(
          "The model would both minimise and maximise. Use one of them throughout, and negate the other's expression.");
    }
  }

  void noteSense(boolean maximised) {
    maximises = maximised;
    minimises = !maximised;
  }

  private Total add(String name, int rows) {
    if (name.isBlank() || couplings.containsKey(name)) {
      throw new InvalidInputException(
          "The coupling's name "
              + Place.quoted(name)
              + " is blank or taken. Give each a name of its own.");
    }
    Total total = new Total(this, name, rows);
    couplings.put(name, total);
    changed();
    return total;
  }
}
