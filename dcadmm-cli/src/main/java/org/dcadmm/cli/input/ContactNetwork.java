package org.dcadmm.cli.input;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.internal.comm.Contacts;
import org.dcadmm.io.internal.input.NetworkSpec;
import org.dcadmm.io.internal.input.Topology;

/** How a table of contacts in {@code --faults} shapes the network. Without one, nothing changes. */
public record ContactNetwork(Faults faults) {
  /** Returns a network for as many agents as the contacts name, unless it is told otherwise. */
  public NetworkSpec sized(NetworkSpec spec) {
    return faults.contacts().isEmpty()
        ? spec
        : spec.withUsualAgents(Contacts.mentioned(faults).size());
  }

  /**
   * Returns the links that are ever up.
   *
   * @param chosen whether the user asked for this network, so that it must have them all
   */
  public Topology over(Topology given, List<String> agents, boolean chosen) {
    if (faults.contacts().isEmpty()) {
      return given;
    }
    List<String> mentioned = Contacts.mentioned(faults);
    // Names of the table's own go to the agents in order, as those of a network file do.
    boolean ownNames = given.nodes().equals(agents) && areOwnNames(mentioned, agents);
    List<String> nodes = ownNames ? mentioned : given.nodes();
    Contacts contacts = new Contacts(faults, nodes, agents);
    Network union = contacts.union();
    if (chosen) {
      contacts.requireWithin(given.network());
    }
    return new Topology("the contacts in " + Contacts.model(faults).contacts(), union, nodes);
  }

  /** A name in common points to a misspelling of the others, and small numbers are positions. */
  private static boolean areOwnNames(List<String> mentioned, List<String> agents) {
    Set<String> known = new HashSet<>(agents);
    Predicate<String> isPosition =
        name -> name.matches("[0-9]{1,9}") && Integer.parseInt(name) <= agents.size();
    return mentioned.size() == agents.size()
        && !known.containsAll(mentioned)
        && !mentioned.stream().allMatch(isPosition)
        && mentioned.stream().filter(isPosition.negate()).noneMatch(known::contains);
  }
}
