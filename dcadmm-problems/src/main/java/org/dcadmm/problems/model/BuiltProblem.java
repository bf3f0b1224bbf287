package org.dcadmm.problems.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Certificate.Conflict;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Problem;
import org.dcadmm.problems.internal.readers.AuxiliaryNames;

/** The problem that a model stands for, with what is needed to read its results. */
final class BuiltProblem {
  final Problem problem;

  private final Model model;
  private final List<String> sharedNames;
  private final Map<String, Assembly> assemblies = new HashMap<>();

  BuiltProblem(Model model) {
    this.model = model;
    Part shared = model.shared();
    Draft common = shared.draft();
    if (shared.entries + common.auxiliaries() == 0 && common.hasConstantPart()) {
      common.unit();
    }
    sharedNames = names(common);
    List<Coupling> couplings = model.couplings().values().stream().map(Total::coupling).toList();
    List<Agent> agents = new ArrayList<>();
    for (Part part : model.agents().values()) {
      Draft draft = part.draft();
      agents.add(Refusal.naming(part::subject, () -> agent(draft)));
    }
    Layout layout =
        new Layout(IntStream.range(0, shared.entries).toArray(), 0, common.auxiliaries());
    if (agents.isEmpty() || sharedNames.isEmpty()) {
      problem = Problem.of(sharedNames, couplings, agents);
      assemblies.put(Part.SHARED, new Assembly(common, layout));
    } else {
      // Each addition to a problem checks all its agents, so they come last.
      Problem bare = Problem.of(sharedNames, couplings, List.of(Agent.named(Part.SHARED)));
      problem =
          Refusal.naming(shared::subject, () -> assemble(common, layout).addTo(bare))
              .withAgents(agents);
    }
  }

  Assembly assembly(String part) {
    return Objects.requireNonNull(assemblies.get(part));
  }

  /** The solver calls a bound after its variable. This gives it the name of its constraint. */
  List<Conflict> renamed(List<Conflict> conflicts) {
    Map<List<Object>, Map<String, String>> tables = new HashMap<>();
    return conflicts.stream()
        .map(
            one -> {
              boolean upper = one.multiplier() > 0;
              Map<String, String> names =
                  tables.computeIfAbsent(
                      List.of(one.agent(), upper), key -> boundNames(one.agent(), upper));
              return new Conflict(
                  one.agent(),
                  names.getOrDefault(one.constraint(), one.constraint()),
                  one.multiplier());
            })
        .toList();
  }

  private Map<String, String> boundNames(String owner, boolean upper) {
    Assembly assembly = assemblies.get(owner);
    Part agent = model.agents().get(owner);
    Map<String, String> renamed = new HashMap<>();
    if (assembly != null) {
      List<String> vector =
          agent == null
              ? sharedNames
              : Stream.concat(
                      Arrays.stream(assembly.layout.shared).mapToObj(sharedNames::get),
                      names(agent.draft()).stream().map(own -> owner + "." + own))
                  .toList();
      assembly
          .boundNames(upper)
          .forEach((column, name) -> renamed.put("bound on " + vector.get(column), name));
    }
    return renamed;
  }

  private Agent agent(Draft draft) {
    int[] used = distinct(draft.sharedSymbols().toArray());
    if (used.length + draft.part.entries + draft.auxiliaries() == 0 && draft.hasConstantPart()) {
      // A constant needs a variable to be a function of, and a private one would end a fit.
      if (model.shared().entries > 0) {
        used = new int[] {0};
      } else {
        draft.unit();
      }
    }
    Agent agent = Agent.named(draft.part.name()).withPrivate(names(draft).toArray(String[]::new));
    if (used.length < sharedNames.size()) {
      agent = agent.using(Arrays.stream(used).mapToObj(sharedNames::get).toArray(String[]::new));
    }
    return assemble(draft, new Layout(used, draft.part.entries, draft.auxiliaries())).addTo(agent);
  }

  private Assembly assemble(Draft draft, Layout layout) {
    Assembly assembly = new Assembly(draft, layout);
    assemblies.put(draft.part.name(), assembly);
    return assembly;
  }

  private static List<String> names(Draft draft) {
    return Stream.concat(
            draft.part.variables.stream().flatMap(variable -> variable.entryNames().stream()),
            IntStream.rangeClosed(1, draft.auxiliaries()).mapToObj(AuxiliaryNames::of))
        .toList();
  }

  /** Sorts few symbols, which may lie far apart, and marks many. */
  private static int[] distinct(int[] symbols) {
    if (symbols.length < 4096) {
      return Arrays.stream(symbols).sorted().distinct().toArray();
    }
    BitSet marked = new BitSet();
    Arrays.stream(symbols).forEach(marked::set);
    return marked.stream().toArray();
  }
}
