package org.dcadmm.problems.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.internal.partition.Dealing;
import org.dcadmm.problems.internal.partition.Hypergraph;
import org.dcadmm.problems.internal.partition.Partitioner;

/** Ways to give a program's rows to agents. Each agent keeps its rows in the file's order. */
public final class RowPartitions {
  private static final String MASTER = "master";
  private static final int SEVERAL = Decomposition.MASTER;
  private static final int NO_BLOCK = Decomposition.UNLISTED;

  /** Agents, and the couplings between them. */
  public record Blocks(List<Agent> agents, List<Coupling> couplings) {}

  private final Rows rows;
  private final List<ConeBlock> cones;

  /** The rows, and then one for each cone, with an entry for each of its variables. */
  private final Matrix a;

  /** For each variable, the first of those that P ties it to. They are shared all or none. */
  private final int[] groups;

  public RowPartitions(Rows rows, List<ConeBlock> cones, Matrix p) {
    this.cones = cones;
    this.rows = rows;
    a = cones.isEmpty() ? rows.matrix() : pattern();
    groups = new int[a.columns()];
    for (int j = 0; j < groups.length; j++) {
      groups[j] = j;
    }
    for (int i = 0; i < p.rows(); i++) {
      for (int j : support(p, i)) {
        int first = root(i);
        int second = root(j);
        groups[Math.max(first, second)] = Math.min(first, second);
      }
    }
    for (int j = 0; j < groups.length; j++) {
      groups[j] = root(j);
    }
  }

  /** Returns agents named agent-1, agent-2 and so on, who share few variables. */
  public List<Agent> fewestShared(int agents) {
    return among(
        Partitioner.improve(hypergraph(), agents, Dealing.parts(a.rows(), agents)), agents);
  }

  /** Returns agents named likewise, who have contiguous blocks. */
  public List<Agent> dealt(int agents) {
    return among(Dealing.parts(a.rows(), agents), agents);
  }

  private List<Agent> among(int[] parts, int agents) {
    int[][] own = members(parts, agents);
    List<Agent> all = new ArrayList<>();
    for (int i = 0; i < agents; i++) {
      all.add(holding("agent-" + (i + 1), own[i]));
    }
    return all;
  }

  /** Returns an agent for each block, and the master rows as one coupling if there are any. */
  public Blocks blocks(Decomposition file) {
    int[] labels = file.labels();
    int[] blockOf = file.blockOfRow();
    int[] declared = file.blockOfVariable();
    placeUnlisted(blockOf, declared);
    int[][] own = members(blockOf, labels.length);
    List<Agent> agents = new ArrayList<>();
    for (int b = 0; b < labels.length; b++) {
      agents.add(holding("block-" + labels[b], own[b]));
    }
    int[] master = IntStream.range(0, blockOf.length).filter(r -> blockOf[r] < 0).toArray();
    if (master.length == 0) {
      return new Blocks(agents, List.of());
    }
    contributions(master, contributors(blockOf, declared, labels.length))
        .forEach((b, part) -> agents.set(b, agents.get(b).contributing(MASTER, part.build())));
    return new Blocks(
        agents,
        List.of(
            Coupling.between(MASTER, lower(master), upper(master)).withRowNames(names(master))));
  }

  /** The rows are the vertices, and each group of variables is a net that weighs as many. */
  private Hypergraph hypergraph() {
    int[] weights = new int[groups.length];
    int[] sizes = new int[groups.length];
    int[][] supports = new int[a.rows()][];
    for (int group : groups) {
      weights[group]++;
    }
    for (int r = 0; r < a.rows(); r++) {
      supports[r] = support(a, r);
      for (int j : supports[r]) {
        sizes[groups[j]]++;
      }
    }
    int[][] pins = new int[groups.length][];
    for (int g = 0; g < pins.length; g++) {
      pins[g] = new int[sizes[g]];
    }
    for (int r = 0; r < a.rows(); r++) {
      for (int j : supports[r]) {
        pins[groups[j]][--sizes[groups[j]]] = r;
      }
    }
    return Hypergraph.of(a.rows(), pins, weights);
  }

  /** Puts an unlisted row in the one block whose variables it has, and otherwise in the master. */
  private void placeUnlisted(int[] blockOf, int[] declared) {
    int[] users = declared.clone();
    for (int r = 0; r < blockOf.length; r++) {
      for (int j : blockOf[r] < 0 ? new int[0] : support(a, r)) {
        users[j] = users[j] == NO_BLOCK || users[j] == blockOf[r] ? blockOf[r] : SEVERAL;
      }
    }
    for (int r = 0; r < blockOf.length; r++) {
      if (blockOf[r] == Decomposition.UNLISTED) {
        int[] hit =
            Arrays.stream(support(a, r))
                .map(j -> users[j])
                .filter(b -> b >= 0)
                .distinct()
                .toArray();
        blockOf[r] = hit.length == 1 ? hit[0] : Decomposition.MASTER;
      }
    }
  }

  /**
   * Returns the block that holds each group's columns of the master rows: the first that uses the
   * group, so that no more is shared. Groups that only the master has are dealt in turn.
   */
  private int[] contributors(int[] blockOf, int[] declared, int blocks) {
    int[] holders = new int[groups.length];
    Arrays.fill(holders, NO_BLOCK);
    for (int j = 0; j < groups.length; j++) {
      holders[groups[j]] = Math.max(holders[groups[j]], declared[j]);
    }
    for (int r = blockOf.length - 1; r >= 0; r--) {
      for (int j : blockOf[r] < 0 ? new int[0] : support(a, r)) {
        holders[groups[j]] = blockOf[r];
      }
    }
    Arrays.setAll(holders, g -> holders[g] < 0 ? g % blocks : holders[g]);
    return holders;
  }

  private Map<Integer, Matrix.Builder> contributions(int[] master, int[] holders) {
    Map<Integer, Matrix.Builder> parts = new TreeMap<>();
    for (int m = 0; m < master.length; m++) {
      for (int j : support(a, master[m])) {
        parts
            .computeIfAbsent(holders[groups[j]], b -> Matrix.builder(master.length, a.columns()))
            .add(m, j, a.get(master[m], j));
      }
    }
    // Empty rows can be infeasible, so they too need a contributor.
    return parts.isEmpty() ? Map.of(0, Matrix.builder(master.length, a.columns())) : parts;
  }

  private Matrix pattern() {
    Matrix.Builder pattern = Matrix.builder(rows.size() + cones.size(), rows.matrix().columns());
    for (int r = 0; r < rows.size() + cones.size(); r++) {
      Matrix part =
          r < rows.size() ? rows.matrix().slice(r, r + 1) : cones.get(r - rows.size()).matrix();
      for (int k = 0; k < part.rows(); k++) {
        for (int j : support(part, k)) {
          pattern.add(r, j, 1);
        }
      }
    }
    return pattern.build();
  }

  private Agent holding(String name, int[] own) {
    Agent agent = withRows(name, Arrays.stream(own).filter(r -> r < rows.size()).toArray());
    for (int r : own) {
      if (r >= rows.size()) {
        ConeBlock cone = cones.get(r - rows.size());
        agent = agent.within(cone.name(), cone.set(), cone.matrix(), cone.offset());
      }
    }
    return agent;
  }

  private Agent withRows(String name, int[] own) {
    Matrix all = rows.matrix();
    if (own.length == 0) {
      return Agent.named(name);
    }
    int[] starts = new int[own.length + 1];
    for (int k = 0; k < own.length; k++) {
      starts[k + 1] = starts[k] + all.rowStart(own[k] + 1) - all.rowStart(own[k]);
    }
    int[] columns = new int[starts[own.length]];
    double[] values = new double[columns.length];
    for (int k = 0; k < own.length; k++) {
      for (int to = starts[k], from = all.rowStart(own[k]); to < starts[k + 1]; to++, from++) {
        columns[to] = all.column(own[k], from);
        values[to] = all.values()[from];
      }
    }
    Matrix part = Matrix.sparse(a.columns(), starts, columns, values);
    return Agent.named(name)
        .subjectTo(Rows.between(part, lower(own), upper(own)).named(names(own)));
  }

  private double[] lower(int[] chosen) {
    return Arrays.stream(chosen).mapToDouble(rows::lower).toArray();
  }

  private double[] upper(int[] chosen) {
    return Arrays.stream(chosen).mapToDouble(rows::upper).toArray();
  }

  private List<String> names(int[] chosen) {
    return Arrays.stream(chosen).mapToObj(rows::name).toList();
  }

  private int root(int variable) {
    int j = variable;
    while (groups[j] != j) {
      groups[j] = groups[groups[j]];
      j = groups[j];
    }
    return j;
  }

  /** Returns each part's rows in ascending order. A row whose part is negative is in none. */
  private static int[][] members(int[] parts, int count) {
    int[] sizes = new int[count];
    for (int part : parts) {
      if (part >= 0) {
        sizes[part]++;
      }
    }
    int[][] members = new int[count][];
    for (int i = 0; i < count; i++) {
      members[i] = new int[sizes[i]];
    }
    for (int r = parts.length - 1; r >= 0; r--) {
      if (parts[r] >= 0) {
        members[parts[r]][--sizes[parts[r]]] = r;
      }
    }
    return members;
  }

  /** Returns the columns in which a row is not zero. */
  private static int[] support(Matrix matrix, int row) {
    int[] columns = new int[matrix.rowStart(row + 1) - matrix.rowStart(row)];
    int size = 0;
    for (int k = matrix.rowStart(row); k < matrix.rowStart(row + 1); k++) {
      if (matrix.values()[k] != 0) {
        columns[size++] = matrix.column(row, k);
      }
    }
    return Arrays.copyOf(columns, size);
  }
}
