package org.dcadmm.consensus.internal.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dcadmm.api.NodeContext;
import org.jspecify.annotations.Nullable;

/**
 * Teaches every agent of a large network its role, while only agent 0 learns all the links.
 *
 * <ol>
 *   <li>Agent 0 finds everyone's {@link HopCounts hop count} to it, and floods that table.
 *   <li>Each agent sends its links, and those it gets, to an out-neighbour that is nearer.
 *   <li>Agent 0 chooses the trees and scatters the roles: each agent gets those of its subtree.
 * </ol>
 */
final class LinkGather implements Phase {
  private static final int HOPS = 0;
  private static final int TABLE_AND_LINKS = 1;
  private static final int LINKS = 2;
  private static final int ROLES = 3;

  private final NodeContext context;
  private final Records links;

  /** The records to pass on, end to end. It only grows, unless links are synchronous. */
  private double[] backlog;

  /** How much of each in-neighbour's backlog has been read. */
  private final int[] read;

  private @Nullable HopCounts hops;
  private double @Nullable [] table;
  private int nearer;
  private @Nullable Role role;
  private @Nullable Output roles;
  private int lastStep;

  LinkGather(NodeContext context) {
    this.context = context;
    hops = HopCounts.of(context);
    links =
        new Records(
            context.agents(),
            context.index(),
            Packed.of(context.outDegree(), context::outNeighbour));
    backlog = links.toSend(true).get(0);
    read = new int[context.inDegree()];
  }

  @Override
  public @Nullable Output send() {
    if (role != null) {
      Output output = roles;
      roles = context.synchronous() ? null : roles;
      return output;
    }
    if (hops != null) {
      double[] counts = hops.send();
      return counts == null ? null : new Output(null, List.of(new double[] {HOPS}, counts));
    }
    return sendLinks();
  }

  private @Nullable Output sendLinks() {
    boolean synchronous = context.synchronous();
    List<double[]> parts = new ArrayList<>();
    parts.add(new double[] {table == null ? LINKS : TABLE_AND_LINKS, context.outNeighbour(nearer)});
    int[] recipients = table == null ? new int[] {nearer} : null;
    if (table != null) {
      parts.add(table);
      table = synchronous ? null : table;
    }
    // The table goes to all out-neighbours. Links go with it only if both must be repeated.
    if (context.index() != 0 && backlog.length > 0 && (recipients != null || !synchronous)) {
      parts.add(backlog);
      backlog = synchronous ? new double[0] : backlog;
    }
    return parts.size() == 1 ? null : new Output(recipients, parts);
  }

  @Override
  public void receive(int sender, double[] numbers, int from, int to) {
    if (role != null) {
      return;
    }
    int kind = (int) numbers[from];
    if (kind == HOPS) {
      if (hops != null) {
        hops.receive(numbers, from + 1);
      }
    } else if (kind == ROLES) {
      readRoles((int) numbers[from + 1], numbers, from + 2, to);
    } else {
      int records = from + 2 + (kind == LINKS ? 0 : Packed.length(numbers, from + 2));
      if (kind == TABLE_AND_LINKS && hops != null) {
        adopt(Arrays.copyOfRange(numbers, from + 2, records));
      }
      int unread = records + read[sender];
      if (numbers[from + 1] == context.index() && unread < to) {
        read[sender] = context.synchronous() ? 0 : to - records;
        keep(numbers, unread, to);
      }
    }
  }

  private void keep(double[] numbers, int from, int to) {
    if (context.index() == 0) {
      links.read(numbers, from, to);
    } else {
      int length = backlog.length;
      backlog = Arrays.copyOf(backlog, length + to - from);
      System.arraycopy(numbers, from, backlog, length, to - from);
    }
  }

  @Override
  public boolean finished(int steps) {
    if (context.index() == 0 && role == null) {
      double[] counts = hops == null ? null : hops.table();
      if (counts != null) {
        adopt(counts);
      } else if (links.complete()) {
        assignRoles(steps);
      }
    }
    return role != null && (!context.synchronous() || steps >= lastStep);
  }

  Role role() {
    return Objects.requireNonNull(role);
  }

  private void adopt(double[] counts) {
    hops = null;
    table = counts;
    for (int k = 1; k < context.outDegree(); k++) {
      if (Packed.get(counts, 0, context.outNeighbour(k))
          < Packed.get(counts, 0, context.outNeighbour(nearer))) {
        nearer = k;
      }
    }
  }

  /** An agent's entry is a header, as in {@link Records}, its role, and its children's entries. */
  private void assignRoles(int steps) {
    int agents = context.agents();
    var topology =
        new Topology(
            Arrays.stream(links.bySource())
                .map(record -> Packed.unpack(record, 1))
                .toArray(int[][]::new));
    SearchTree tree = topology.treeFrom(0);
    double[][] packed = new double[agents][];
    int[] length = new int[agents];
    for (int k = agents - 1; k >= 0; k--) {
      int agent = tree.order[k];
      packed[agent] = topology.role(agent).pack();
      length[agent] += 1 + packed[agent].length;
      length[tree.parent[agent]] += k > 0 ? length[agent] : 0;
    }
    double[] entries = new double[length[0]];
    int[] free = new int[agents];
    for (int agent : tree.order) {
      int at = free[tree.parent[agent]];
      free[tree.parent[agent]] += length[agent];
      entries[at] = (double) length[agent] * agents + agent;
      System.arraycopy(packed[agent], 0, entries, at + 1, packed[agent].length);
      free[agent] = at + 1 + packed[agent].length;
    }
    readRoles(steps + tree.depth, entries, 0, entries.length);
  }

  private void readRoles(int lastStep, double[] numbers, int from, int to) {
    for (int at = from; at < to; at = end(numbers, at)) {
      if (agent(numbers, at) == context.index()) {
        this.lastStep = lastStep;
        role = Role.unpack(numbers, at + 1);
        hops = null;
        table = null;
        backlog = new double[0];
        int children = at + 1 + Packed.length(numbers, at + 1);
        forward(Arrays.copyOfRange(numbers, children, end(numbers, at)));
        return;
      }
    }
  }

  private void forward(double[] entries) {
    int[] out = IntStream.range(0, context.outDegree()).map(context::outNeighbour).toArray();
    int[] recipients =
        IntStream.iterate(0, at -> at < entries.length, at -> end(entries, at))
            .map(at -> Arrays.binarySearch(out, agent(entries, at)))
            .toArray();
    if (recipients.length > 0) {
      roles = new Output(recipients, List.of(new double[] {ROLES, lastStep}, entries));
    }
  }

  private int agent(double[] entries, int at) {
    return (int) ((long) entries[at] % context.agents());
  }

  private int end(double[] entries, int at) {
    return at + (int) ((long) entries[at] / context.agents());
  }
}
