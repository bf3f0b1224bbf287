package org.dcadmm.io.internal.input;

import java.util.function.IntConsumer;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;

/** Counts, without a solve, the variables that several agents of an LP, a QP or a grid use. */
final class SharedVariables {
  private static final int NOBODY = 0;
  private static final int SEVERAL = -1;

  /** Variables that the shared cost ties together form a tree, and are shared all or none. */
  private final int[] parents;

  /** For each root, the one agent that uses its tree, counted from 1. */
  private final int[] users;

  private SharedVariables(int count) {
    parents = new int[count];
    users = new int[count];
    for (int j = 0; j < count; j++) {
      parents[j] = j;
    }
  }

  static int count(Problem problem) {
    SharedVariables all = new SharedVariables(problem.dimension());
    for (Objective term : problem.sharedObjectives()) {
      all.tie(term.quadratic().orElseThrow().matrix());
    }
    int number = 0;
    for (Agent agent : problem.agents()) {
      int user = ++number;
      agent.rows().forEach(rows -> all.use(rows.matrix(), user));
      agent.contributions().values().forEach(part -> all.use(part, user));
    }
    int shared = 0;
    for (int j = 0; j < problem.dimension(); j++) {
      shared += all.users[all.root(j)] == SEVERAL ? 1 : 0;
    }
    return shared;
  }

  private void tie(Matrix p) {
    for (int i = 0; i < p.rows(); i++) {
      int row = i;
      forEachNonzero(p, row, j -> parents[root(j)] = root(row));
    }
  }

  private void use(Matrix a, int user) {
    for (int r = 0; r < a.rows(); r++) {
      forEachNonzero(
          a,
          r,
          j -> {
            int root = root(j);
            users[root] = users[root] == NOBODY || users[root] == user ? user : SEVERAL;
          });
    }
  }

  private int root(int variable) {
    int j = variable;
    while (parents[j] != j) {
      parents[j] = parents[parents[j]];
      j = parents[j];
    }
    return j;
  }

  private static void forEachNonzero(Matrix a, int row, IntConsumer action) {
    for (int k = a.rowStart(row); k < a.rowStart(row + 1); k++) {
      if (a.values()[k] != 0) {
        action.accept(a.column(row, k));
      }
    }
  }
}
