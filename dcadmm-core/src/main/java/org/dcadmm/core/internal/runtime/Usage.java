package org.dcadmm.core.internal.runtime;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.model.ImageSet;
import org.dcadmm.core.internal.model.ImageTerm;

/**
 * Which of the declared shared variables a part of a problem depends on, as far as its form shows.
 */
final class Usage {
  private Usage() {}

  /** Returns those that one of this process's agents uses. */
  static BitSet of(Problem problem, int k) {
    Agent agent = problem.agents().get(k);
    int[] vector = problem.variablesOf(k);
    BitSet used = new BitSet();
    Consumer<Matrix> columns = matrix -> Matrices.forEach(matrix, (row, j, value) -> used.set(j));
    Consumer<double[]> nonzeros =
        values -> IntStream.range(0, values.length).filter(j -> values[j] != 0).forEach(used::set);
    agent.rows().forEach(rows -> columns.accept(rows.matrix()));
    agent.contributions().values().forEach(columns);
    for (Objective term : agent.objectives()) {
      if (term instanceof ImageTerm image) {
        columns.accept(image.map.matrix());
      } else if (term.quadratic().isPresent()) {
        columns.accept(term.quadratic().get().matrix());
        nonzeros.accept(term.quadratic().get().linear());
      } else if (term.l1Weights().isPresent()) {
        nonzeros.accept(term.l1Weights().get());
      } else {
        Optional<Matrix> data =
            term.rowSum()
                .map(Objective.RowSum::matrix)
                .or(() -> term.sampleLoss().map(Objective.SampleLoss::matrix));
        data.filter(unused -> term.domain().isEmpty() || term.rowSum().isPresent())
            .ifPresentOrElse(columns, () -> used.set(0, vector.length));
      }
    }
    for (ConstraintSet set : agent.sets()) {
      if (set instanceof ImageSet image) {
        columns.accept(image.map.matrix());
        continue;
      }
      IntStream.range(0, vector.length)
          .filter(
              j ->
                  set.bounds()
                      .map(box -> Double.isFinite(box.lower(j)) || Double.isFinite(box.upper(j)))
                      .orElse(true))
          .forEach(used::set);
    }
    BitSet shared = new BitSet();
    used.stream()
        .map(j -> vector[j])
        .filter(j -> j < problem.sharedDimension())
        .forEach(shared::set);
    return shared;
  }

  /**
   * Returns, for each variable, the first of those that the shared part ties it to. They can leave
   * the interface only together. Returns nothing if a shared term or set may tie them all.
   */
  static int[] groups(Problem problem) {
    if (!problem.sharedSets().stream().allMatch(set -> set.bounds().isPresent())
        || !problem.sharedObjectives().stream()
            .allMatch(term -> term.quadratic().isPresent() || term.l1Weights().isPresent())) {
      return new int[0];
    }
    int[] parent = IntStream.range(0, problem.sharedDimension()).toArray();
    for (Objective term : problem.sharedObjectives()) {
      term.quadratic()
          .ifPresent(
              form ->
                  Matrices.forEach(
                      form.matrix(),
                      (i, j, value) -> {
                        int a = root(parent, i);
                        int b = root(parent, j);
                        parent[Math.max(a, b)] = Math.min(a, b);
                      }));
    }
    return IntStream.range(0, parent.length).map(j -> root(parent, j)).toArray();
  }

  // JGraphT's UnionFind takes 18 ms for 100,000 variables, against 0.3.
  private static int root(int[] parent, int variable) {
    int j = variable;
    while (parent[j] != j) {
      parent[j] = parent[parent[j]];
      j = parent[j];
    }
    return j;
  }
}
