package org.dcadmm.core.internal.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Keys;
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
  private final Problem problem;
  private final List<String> names;
  private final int[] numbers;
  private final List<Holding> holdings;
  private final int[] notHeldByAll;
  private final int interfaceSize;

  /** Whether variables with one user were looked for. */
  final boolean searched;

  private Partition(
      Problem problem,
      Placement placement,
      List<Holding> holdings,
      int[] notHeldByAll,
      int interfaceSize,
      boolean searched) {
    this.problem = problem;
    this.holdings = holdings;
    this.notHeldByAll = notHeldByAll;
    this.interfaceSize = interfaceSize;
    this.searched = searched;
    names = problem.names();
    numbers = placement.own();
  }

  /** Keeps every declared shared variable in the interface. */
  public static Partition declared(Problem problem, Placement placement, boolean declaresPrivate) {
    int p = problem.sharedDimension();
    Holding all =
        new Holding(
            IntStream.range(0, p).toArray(),
            new int[0],
            new Shape(
                placement.names().size(),
                p,
                declaresPrivate,
                problem.couplings(),
                Optional.empty()));
    return new Partition(
        problem, placement, Collections.nCopies(placement.own().length, all), new int[0], p, false);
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
    int[] shared = IntStream.range(0, p).filter(j -> users[groups[j]] >= 1.5).toArray();
    int[] rest = IntStream.range(0, p).filter(j -> users[groups[j]] < 1.5).toArray();
    Shape shape =
        new Shape(
            placement.names().size(),
            shared.length,
            declaresPrivate || rest.length > 0,
            problem.couplings(),
            Optional.empty());
    List<Holding> holdings =
        uses.mapIndexed(
                (own, k) ->
                    new Holding(
                        shared,
                        Arrays.stream(rest)
                            .filter(
                                j ->
                                    users[groups[j]] < 0.5
                                        ? placement.own()[k] == 0
                                        : own[groups[j]] > 0)
                            .toArray(),
                        shape))
            .list();
    return new Partition(problem, placement, holdings, rest, shared.length, true);
  }

  /**
   * As {@link #found}, but only the root holds the variables of the interface that it does not use.
   */
  static Partition byKey(Problem problem, Placement placement, Agents<Integer> agents) {
    int p = problem.sharedDimension();
    int[] groups = Usage.groups(problem);
    Map<Integer, List<Integer>> members =
        IntStream.range(0, p).boxed().collect(Collectors.groupingBy(j -> groups[j]));
    Agents<int[]> uses =
        agents.map(
            k ->
                Usage.of(problem, k).stream()
                    .map(j -> groups[j])
                    .distinct()
                    .flatMap(g -> members.getOrDefault(g, List.of()).stream().mapToInt(j -> j))
                    .sorted()
                    .toArray());
    List<Keys> asked =
        uses.mapIndexed(
                (own, k) -> {
                  boolean root = agents.collectives().isRoot(k);
                  return new Keys(
                      (root ? IntStream.range(0, p) : Arrays.stream(own)).asLongStream().toArray(),
                      p,
                      root);
                })
            .list();
    Agents<double[]> own =
        uses.map(
            asked,
            (used, keys) ->
                Arrays.stream(keys.held())
                    .mapToDouble(j -> Arrays.binarySearch(used, (int) j) >= 0 ? 1 : 0)
                    .toArray());
    Agents<double[][]> counts = own.map(flags -> new double[][] {flags.clone(), {0}});
    counts
        .on(agents.collectives().byKey(asked))
        .allReduce(
            (users, payload) ->
                payload
                    .sum(users[0], users[0].length)
                    .sum(users[1])
                    .then(
                        () ->
                            users[1][0] =
                                (double)
                                    Arrays.stream(users[0]).filter(count -> count > 1).count()));
    List<Holding> holdings =
        counts
            .mapIndexed(
                (users, k) -> {
                  long[] held = asked.get(k).held();
                  long[] shared =
                      IntStream.range(0, held.length)
                          .filter(i -> users[0][i] > 1)
                          .mapToLong(i -> held[i])
                          .toArray();
                  return new Holding(
                      Arrays.stream(shared).mapToInt(j -> (int) j).toArray(),
                      IntStream.range(0, held.length)
                          .filter(i -> users[0][i] == own.list().get(k)[i])
                          .map(i -> (int) held[i])
                          .toArray(),
                      new Shape(
                          placement.names().size(),
                          shared.length,
                          true,
                          List.of(),
                          Optional.of(new Keys(shared, p, asked.get(k).isRoot()))));
                })
            .list();
    return new Partition(
        problem,
        placement,
        holdings,
        IntStream.range(0, p).toArray(),
        (int) counts.any()[1][0],
        true);
  }

  int interfaceSize() {
    return interfaceSize;
  }

  boolean isByKey() {
    return holdings.get(0).shape().keys().isPresent();
  }

  /** Returns the declared shared variables that some agents do not hold. */
  int[] notHeldByAll() {
    return notHeldByAll;
  }

  /** Returns each agent's problem, on collectives that fit what the agents hold. */
  Agents<Subproblem> subproblems(Agents<Integer> agents) {
    Agents<Subproblem> problems = agents.map(this::subproblem);
    return isByKey()
        ? problems.on(
            agents
                .collectives()
                .byKey(holdings.stream().map(one -> one.shape().keys().orElseThrow()).toList()))
        : problems;
  }

  /** Returns the problem of one of this process's agents. */
  public Subproblem subproblem(int k) {
    Agent agent = problem.agents().get(k);
    int p = problem.sharedDimension();
    Holding holding = holdings.get(k);
    Shape shape = holding.shape();
    int[] shared = holding.onInterface();
    int[] vector = problem.variablesOf(k);
    int[] found = holding.found();
    int[] declared = Arrays.stream(vector).filter(j -> j >= p).toArray();
    int[] variables = Stream.of(shared, found, declared).flatMapToInt(Arrays::stream).toArray();
    boolean hasSharedPart =
        !problem.sharedObjectives().isEmpty() || !problem.sharedSets().isEmpty();
    int[] positions = IntStream.range(0, hasSharedPart ? p : 0).map(holding::position).toArray();
    int n = variables.length;
    Selection own =
        new Selection(
            Arrays.stream(vector)
                .map(j -> j < p ? holding.position(j) : n - declared.length + j - declared[0])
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
      if (shape.keys().map(Keys::isRoot).orElse(true)) {
        terms.add(
            Term.of(term, onInterface, shape.keys().isEmpty() ? 1.0 / shape.agents() : 1, 0, true));
      }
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
