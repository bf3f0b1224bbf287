package org.dcadmm.core.internal.runtime;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.iteration.Method;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PlugInCalls;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.model.Term;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.theory.Observations;
import org.dcadmm.core.internal.theory.Preflight;
import org.dcadmm.core.internal.theory.RunSummary;
import org.dcadmm.core.internal.verify.Ending;

/** Makes a result from a process's agents, whether they ended by themselves or were cut off. */
final class Results {
  private final RunState state;
  private final Problem problem;
  private final Agents<Integer> agents;
  private final WarmStart start;
  private final Preflight checked;
  private List<double[]> sharedNormals = List.of();

  Results(RunState state, Agents<Integer> agents, WarmStart start, Preflight checked) {
    this.state = state;
    this.problem = state.problem;
    this.agents = agents;
    this.start = start;
    this.checked = checked;
  }

  /** Returns the result of an end that all agents agreed on. */
  SolveResult of(Ending last) {
    Ending ending = best(last);
    double[] x = assemble(ending.solutions().stream().map(PrimalDual::x).toList());
    double[] ray = ending.ray().isEmpty() ? new double[0] : assemble(ending.ray());
    shareTheRest(ending, x, ray);
    String message =
        Messages.explain(
            ending.status(),
            ending.residuals(),
            Messages.merged(ending.conflicts()),
            state.plan.settings());
    return result(
        ending, (message + " " + ending.remark()).strip() + state.startRemark, x, ray, false);
  }

  /**
   * Returns the result of a run that was cut off, which only an observer of all agents can measure.
   */
  SolveResult of(Halt halt) {
    ConsensusStrategy strategy = state.plan.strategy();
    boolean suspect =
        halt.status() == Status.NUMERICAL_ERROR
            && !strategy.promises().contains(ConsensusStrategy.Promise.ACCURACY);
    String message =
        PlugInCalls.advising(
                halt.reason(),
                state.problems.stream().flatMap(own -> own.terms().stream()).map(Term::objective))
            + (suspect
                ? " The strategy '"
                    + strategy.name()
                    + "' promises no accuracy and may be the cause; try the default."
                : "");
    Method method = state.method;
    if (method == null || !method.hasBegun()) {
      Map<String, double[]> rows = new LinkedHashMap<>();
      problem
          .agents()
          .forEach(
              agent ->
                  rows.put(
                      agent.name(), new double[agent.rows().stream().mapToInt(Rows::size).sum()]));
      Answer answer =
          new Answer(
              halt.status(),
              blamingData(halt.status(), message),
              start.x(),
              state.placement.isWhole() ? problem.objective(start.x()) : Double.NaN,
              Residuals.UNKNOWN,
              List.of(),
              new double[0],
              new double[0],
              Optional.empty(),
              true);
      return result(
          answer,
          new Multipliers(rows, Map.of(), Map.of(), List.of()),
          List.of(new Observations()),
          start);
    }
    Ending ending =
        best(
            method.cutOff(
                halt.status(),
                state.placement.isWhole()
                    ? Optional.of(Objects.requireNonNull(state.collectives).observer())
                    : Optional.empty()));
    return result(
        ending,
        message,
        assemble(ending.solutions().stream().map(PrimalDual::x).toList()),
        new double[0],
        true);
  }

  /** Returns the point at which Newton steps stalled, if ADMM has since found none as good. */
  private Ending best(Ending last) {
    return state
        .stalled
        .filter(earlier -> !last.isVerdict() && earlier.isBetterThan(last))
        .map(
            earlier ->
                Ending.stopped(last.status(), earlier.residuals(), earlier.solutions())
                    .polished()
                    .remarking(
                        (last.remark()
                                + " The point is that of the Newton steps, which ADMM did not improve on.")
                            .strip()))
        .orElse(last);
  }

  /** Sends, once, the variables that not every agent holds, and sums the shared sets' normals. */
  private void shareTheRest(Ending ending, double[] x, double[] ray) {
    int[] found = Objects.requireNonNull(state.partition).notHeldByAll();
    int sets = ending.status() == Status.SOLVED ? problem.sharedSets().size() : 0;
    if (found.length == 0 && sets == 0) {
      return;
    }
    Agents<double[][]> parts =
        agents.map(
            k -> {
              double[][] own = new double[2 + sets][];
              own[0] = ownEntries(k, ending.solutions().get(k).x(), found);
              own[1] = ray.length == 0 ? ray : ownEntries(k, ending.ray().get(k), found);
              for (int c = 0; c < sets; c++) {
                own[2 + c] =
                    state
                        .problems
                        .get(k)
                        .constraints()
                        .get(c)
                        .inOwnSpace(ending.solutions().get(k).sets()[c])
                        .clone();
              }
              return own;
            });
    parts.allReduce(
        (own, payload) -> {
          payload.broadcast(own[0]).broadcast(own[1]);
          Arrays.stream(own, 2, own.length).forEach(payload::sum);
        });
    double[][] all = parts.any();
    IntStream.range(0, found.length).forEach(k -> x[found[k]] = all[0][k]);
    IntStream.range(0, all[1].length).forEach(k -> ray[found[k]] = all[1][k]);
    sharedNormals = Arrays.asList(all).subList(2, all.length);
  }

  /** Returns an agent's values for some variables, with −∞ for those that it does not hold. */
  private double[] ownEntries(int agent, double[] values, int[] wanted) {
    double[] entries = Vectors.filled(wanted.length, Double.NEGATIVE_INFINITY);
    int[] variables = state.problems.get(agent).variables();
    for (int k = 0; k < variables.length; k++) {
      int at = Arrays.binarySearch(wanted, variables[k]);
      if (at >= 0) {
        entries[at] = values[k];
      }
    }
    return entries;
  }

  /** A method cannot tell a total that left the range of the masks from a term's own failure. */
  private String blamingData(Status status, String message) {
    if (!agents.collectives().hasOverflowed()) {
      return message;
    }
    String blame =
        "The data made a masked total overflow, at about 1e100. Rescale the columns, labels or costs"
            + " whose squares reach that far.";
    return switch (status) {
      case NUMERICAL_ERROR -> blame;
      case MAX_ITERATIONS, TIME_LIMIT -> message + " " + blame;
      default -> message;
    };
  }

  private double[] assemble(List<double[]> parts) {
    return Snapshot.assemble(problem.dimension(), state.variables(), parts);
  }

  private SolveResult result(
      Ending ending, String message, double[] x, double[] ray, boolean halted) {
    Method method = Objects.requireNonNull(state.method);
    List<Observations> seen =
        IntStream.range(0, state.problems.size()).mapToObj(method::observations).toList();
    boolean ergodic =
        state.profile == Profile.PAPER && state.iterations() > 0 && state.placement.isWhole();
    Answer answer =
        new Answer(
            ending.status(),
            blamingData(ending.status(), message),
            x,
            objective(ending, x),
            ending.residuals(),
            ending.conflicts(),
            ray,
            ergodic
                ? assemble(seen.stream().map(one -> one.ergodicAverage).toList())
                : new double[0],
            ending.fit(),
            halted);
    return result(answer, multipliers(ending.solutions()), seen, warmStart(ending, x, method));
  }

  private SolveResult result(
      Answer answer, Multipliers multipliers, List<Observations> seen, WarmStart next) {
    int shared =
        state.partition == null ? problem.sharedDimension() : state.partition.interfaceSize();
    Effort effort =
        new Effort(
            state.profile,
            state.reason,
            shared,
            state.iterations(),
            state.exchanges.traffic(),
            numbersByLink(),
            state.hooks.seconds());
    RunSummary summary =
        new RunSummary(
            answer.status(),
            state.profile,
            state.iterations(),
            answer.residuals(),
            seen,
            state.exchanges.checked());
    return new SolveResult(
        answer,
        problem.names(),
        multipliers,
        effort,
        checked.guarantees(Optional.of(summary)),
        state.plan.settings(),
        next);
  }

  /** A term may be infinite just outside its domain, where the check has counted it close by. */
  private double objective(Ending ending, double[] x) {
    double value =
        state.placement.isWhole() ? problem.objective(x) : ending.residuals().objective();
    return Double.isFinite(value) || ending.status() != Status.SOLVED
        ? value
        : ending.residuals().objective();
  }

  private Multipliers multipliers(List<PrimalDual> solutions) {
    Map<String, double[]> rows = new LinkedHashMap<>();
    Map<String, List<double[]>> sets = new LinkedHashMap<>();
    for (int k = 0; k < solutions.size(); k++) {
      Subproblem own = state.problems.get(k);
      PrimalDual solution = solutions.get(k);
      rows.put(own.name(), solution.rows());
      List<double[]> normals =
          IntStream.range(problem.sharedSets().size(), solution.sets().length)
              .mapToObj(c -> own.constraints().get(c).inOwnSpace(solution.sets()[c]))
              .toList();
      if (!normals.isEmpty()) {
        sets.put(own.name(), normals);
      }
    }
    return new Multipliers(
        rows,
        state.problems.get(0).shape().byCoupling(solutions.get(0).couplings()),
        sets,
        sharedNormals);
  }

  /** Duals that diverged are not worth keeping. */
  private WarmStart warmStart(Ending ending, double[] x, Method method) {
    if (!Vectors.isFinite(x)) {
      return WarmStart.at(new double[x.length]);
    } else if (ending.status() == Status.INFEASIBLE || ending.status() == Status.UNBOUNDED) {
      return WarmStart.at(x);
    }
    Map<String, Map<String, double[]>> own = new LinkedHashMap<>();
    Map<String, double[]> common = Map.of();
    for (int k = 0; k < state.problems.size(); k++) {
      Start kept = ending.solutions().get(k).toStart(state.problems.get(k).shape());
      if (!ending.isPolished() && state.profile != Profile.NEWTON) {
        kept = method.remember(k).adding(ending.status() == Status.SOLVED ? kept : Start.at(x));
      }
      if (ending.status() == Status.SOLVED) {
        kept.keepCommon(
            Start.SOLVED, ending.residuals().worst(), state.plan.settings().tolerance());
      }
      method.complete(k, kept);
      int declared = problem.agents().get(k).privateVariables().size();
      if (declared > 0) {
        kept.keep(
            Start.PRIVATE,
            Arrays.copyOfRange(kept.x(), kept.x().length - declared, kept.x().length));
      }
      own.put(state.problems.get(k).name(), kept.own());
      common = k == 0 ? state.marked(kept).common() : common;
    }
    return WarmStart.of(x, common, own);
  }

  private Map<String, Map<String, Long>> numbersByLink() {
    Placement placement = state.placement;
    Map<String, Map<String, Long>> all = new LinkedHashMap<>();
    for (int k = 0; k < placement.own().length; k++) {
      int[] receivers = placement.network().outNeighbours(placement.own()[k]);
      long[] sent = state.exchanges.numbersByLink(k);
      Map<String, Long> own = new LinkedHashMap<>();
      IntStream.range(0, sent.length)
          .forEach(r -> own.put(placement.names().get(receivers[r]), sent[r]));
      all.put(placement.names().get(placement.own()[k]), Collections.unmodifiableMap(own));
    }
    return Collections.unmodifiableMap(all);
  }
}
