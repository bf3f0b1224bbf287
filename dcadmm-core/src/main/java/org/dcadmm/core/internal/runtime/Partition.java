package org.dcadmm.core.internal.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.model.Constraint;
import org.dcadmm.core.internal.model.Selection;
import org.dcadmm.core.internal.model.Shape;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.model.Term;

/**
 * Which of the declared shared variables form the interface, and each agent's problem over that
 * interface and its own variables.
 */
public final class Partition {
  private static final int INTERFACE = -1;

  /** The one user is an agent of another host, which need not be known. */
  private static final int ELSEWHERE = -2;

  private final Problem problem;
  private final List<String> names;
  private final int[] numbers;

  /** For each declared shared variable, the one agent that uses it, or {@link #INTERFACE}. */
  private final int[] owners;

  private final int[] shared;
  private final Shape shape;

  /** Whether variables with one user were looked for. */
  final boolean searched;

  private Partition(
      Problem problem,
      Placement placement,
      int[] owners,
      boolean declaresPrivate,
      boolean searched) {
    this.problem = problem;
    this.owners = owners;
    this.searched = searched;
    names = problem.names();
    numbers = placement.own();
    shared = IntStream.range(0, owners.length).filter(j -> owners[j] == INTERFACE).toArray();
    shape =
        new Shape(
            placement.names().size(),
            shared.length,
            declaresPrivate || shared.length < owners.length,
            problem.couplings());
  }

  /** Keeps every declared shared variable in the interface. */
  public static Partition declared(Problem problem, Placement placement, boolean declaresPrivate) {
    int[] owners = new int[problem.sharedDimension()];
    Arrays.fill(owners, INTERFACE);
    return new Partition(problem, placement, owners, declaresPrivate, false);
  }

  /** Finds, in one exchange, the variables that one agent alone uses. */
  static Partition found(
      Problem problem, Placement placement, Agents<Integer> agents, boolean declaresPrivate) {
    int p = problem.sharedDimension();
    int[] groups = Usage.groups(problem);
    if (groups.length == 0 || placement.names().size() == 1) {
      return declared(problem, placement, declaresPrivate);
    }
    Agents<double[]> uses =
        agents.map(
            k -> {
              double[] own = new double[p];
              Usage.of(problem, k).stream().forEach(j -> own[groups[j]] = 1);
              return own;
            });
    Agents<double[]> counts = uses.map(double[]::clone);
    counts.allReduce(0.1 / placement.names().size(), (own, payload) -> payload.sum(own));
    double[] users = counts.any();
    int[] owners =
        Arrays.stream(groups)
            .map(g -> users[g] < 0.5 ? 0 : users[g] < 1.5 ? ELSEWHERE : INTERFACE)
            .toArray();
    for (int k = 0; k < uses.list().size(); k++) {
      for (int j = 0; j < p; j++) {
        if (owners[j] == ELSEWHERE && uses.list().get(k)[groups[j]] > 0) {
          owners[j] = placement.own()[k];
        }
      }
    }
    return new Partition(problem, placement, owners, declaresPrivate, true);
  }

  Shape shape() {
    return shape;
  }

  /** Returns the declared shared variables that are not in the interface. */
  int[] foundPrivate() {
    return IntStream.range(0, owners.length).filter(j -> owners[j] != INTERFACE).toArray();
  }

  /** Returns the problem of one of this process's agents. */
  public Subproblem subproblem(int k) {
    Agent agent = problem.agents().get(k);
    int p = owners.length;
    int[] vector = problem.variablesOf(k);
    int[] found = IntStream.range(0, p).filter(j -> owners[j] == numbers[k]).toArray();
    int[] declared = Arrays.stream(vector).filter(j -> j >= p).toArray();
    int[] variables = Stream.of(shared, found, declared).flatMapToInt(Arrays::stream).toArray();
    int[] positions = new int[p];
    Arrays.fill(positions, Selection.ABSENT);
    IntStream.range(0, shared.length + found.length).forEach(j -> positions[variables[j]] = j);
    int n = variables.length;
    Selection own =
        new Selection(
            Arrays.stream(vector)
                .map(j -> j < p ? positions[j] : n - declared.length + j - declared[0])
                .toArray(),
            n);
    Selection common = new Selection(positions, n);
    Selection onInterface =
        new Selection(
            Arrays.stream(positions).map(j -> j < shared.length ? j : Selection.ABSENT).toArray(),
            n);
    Selection onFound =
        new Selection(
            Arrays.stream(positions).map(j -> j < shared.length ? Selection.ABSENT : j).toArray(),
            n);

    List<Term> terms = new ArrayList<>();
    agent.objectives().forEach(term -> terms.add(Term.of(term, own, 1, 0, false)));
    for (Objective term : problem.sharedObjectives()) {
      terms.add(Term.of(term, onInterface, 1.0 / shape.agents(), 0, true));
      if (found.length > 0) {
        terms.add(Term.of(term, onFound, 1, term.value(new double[p]), false));
      }
    }
    List<Constraint> constraints = new ArrayList<>();
    IntStream.range(0, problem.sharedSets().size())
        .forEach(c -> constraints.add(Constraint.of(problem.sharedSets().get(c), common, true, c)));
    IntStream.range(0, agent.sets().size())
        .forEach(c -> constraints.add(Constraint.of(agent.sets().get(c), own, false, c)));
    List<Rows> rows =
        agent.rows().stream().map(block -> own.isIdentity() ? block : moved(block, own)).toList();
    List<Matrix> parts =
        problem.couplings().stream()
            .map(
                coupling -> {
                  Matrix part = agent.contributions().get(coupling.name());
                  return part == null
                      ? Matrix.builder(coupling.size(), n).build()
                      : own.columns(part);
                })
            .toList();
    Matrix.Builder contributions = Matrix.builder(shape.couplingRows(), n);
    Matrices.forEach(Matrices.stacked(n, parts), contributions::add);
    return new Subproblem(
        agent.name(),
        numbers[k],
        shape,
        variables,
        names,
        terms,
        constraints,
        rows,
        contributions.build());
  }

  private static Rows moved(Rows rows, Selection selection) {
    return Rows.between(
            selection.columns(rows.matrix()),
            IntStream.range(0, rows.size()).mapToDouble(rows::lower).toArray(),
            IntStream.range(0, rows.size()).mapToDouble(rows::upper).toArray())
        .named(IntStream.range(0, rows.size()).mapToObj(rows::name).toList());
  }
}
