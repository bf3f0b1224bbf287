package org.dcadmm.testkit;

import java.util.List;
import java.util.Set;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategy.Promise;
import org.junit.jupiter.api.Test;

/**
 * Tests the rules of {@link ConsensusStrategy} on the solver's own engine.
 *
 * <pre>{@code
 * class FloodingTest extends ConsensusStrategyContract {
 *   protected ConsensusStrategy strategy() {
 *     return new Flooding();
 *   }
 * }
 * }</pre>
 *
 * <p>The networks have 1 to 12 agents, and include a one-way ring, a bottleneck, and one on which
 * push-sum's weights span three orders of magnitude. A strategy that promises to survive delay also
 * meets delay and reordering; one that promises to survive loss also meets loss, bursts,
 * duplication and links that come and go. Limits are in rounds, never in time.
 */
public abstract class ConsensusStrategyContract {
  /** The rounding allowed in a result, relative to the largest value since the last start. */
  private static final double ROUNDING = 1e-12;

  private static final int MOST_UPDATES = 5000;

  /** For subclasses. */
  protected ConsensusStrategyContract() {}

  /** Returns the strategy to test, with the same parameters each time. */
  protected abstract ConsensusStrategy strategy();

  /** Returns after how many rounds one average counts as endless. */
  protected long maxRounds() {
    return 100_000;
  }

  /** S1: averages end for huge and tiny values, and for tolerances from infinite to hopeless. */
  @Test
  public final void s1_everyAverageEnds() {
    for (Scenario scenario : scenarios()) {
      Trial trial = trial("S1", scenario, strategy());
      Request.extremes(scenario).forEach(trial::average);
    }
  }

  /** S2: nodes finish together unless excused, and a finished node's result stays as it is. */
  @Test
  public final void s2_nodesFinishTogether() {
    for (Scenario scenario : scenarios()) {
      // The engine itself refuses nodes that finish apart.
      transcripts("S2", scenario)
          .forEach(transcript -> transcript.requireSteadyResults(new Rule("S2"), scenario));
    }
  }

  /** S3: results are accurate and identical if so promised, on all the links promised. */
  @Test
  public final void s3_promisesAreKept() {
    Set<Promise> promises = strategy().promises();
    for (Scenario scenario : scenarios()) {
      Trial trial = trial("S3", scenario, strategy());
      double carried = 0;
      for (Request request : Request.sweep(scenario)) {
        double[][] results = trial.average(request);
        carried = Math.max(request.isFresh() ? 0 : carried, request.magnitude());
        if (promises.contains(Promise.ACCURACY)) {
          trial.requireWithin(request.tolerance() + ROUNDING * carried, request, results);
        }
        if (promises.contains(Promise.IDENTICAL_RESULTS)) {
          trial.requireIdentical(request, results);
        }
      }
      if (!scenario.faults().isPerfect()) {
        requireNoLostMass(trial("S3", scenario, strategy()), scenario);
      }
    }
  }

  /** S4: after the values have changed, repeated updates reach their average. */
  @Test
  public final void s4_noMassIsLost() {
    for (Scenario scenario : Scenario.survivedBy(Set.of())) {
      requireNoLostMass(trial("S4", scenario, strategy()), scenario);
    }
  }

  /**
   * S5: a new node, alone, answers a recording of its inputs with the same bits. It changes no
   * array lent to it, and keeps none: each is overwritten once the call returns.
   */
  @Test
  public final void s5_nodesDependOnTheirInputsAlone() {
    for (Scenario scenario : scenarios()) {
      for (Transcript transcript : transcripts("S5", scenario)) {
        new Replay(new Rule("S5"), scenario, strategy(), transcript).alone();
      }
    }
  }

  /** S6: replacing a node by a restored one after each average changes no bit. */
  @Test
  public final void s6_restoredNodesGoOnExactly() {
    for (Scenario scenario : scenarios()) {
      for (Transcript transcript : transcripts("S6", scenario)) {
        new Replay(new Rule("S6"), scenario, strategy(), transcript).restoringBetweenAverages();
      }
    }
  }

  private static void requireNoLostMass(Trial trial, Scenario scenario) {
    List<Request> series = Request.series(scenario);
    trial.average(series.get(0));
    Request again = series.get(1).withTolerance(1e-10);
    double allowed = 1e-8 * again.magnitude();
    double[][] results = trial.average(again);
    for (int k = 1; k < MOST_UPDATES && again.worstError(results) > allowed; k++) {
      results = trial.average(again);
    }
    trial.requireWithin(allowed, again, results);
  }

  private List<Transcript> transcripts(String rule, Scenario scenario) {
    Recorder recorder = new Recorder(strategy());
    Request.series(scenario).forEach(trial(rule, scenario, recorder)::average);
    return recorder.transcripts();
  }

  private List<Scenario> scenarios() {
    return Scenario.survivedBy(strategy().promises());
  }

  private Trial trial(String rule, Scenario scenario, ConsensusStrategy strategy) {
    return new Trial(new Rule(rule), scenario, strategy, maxRounds());
  }
}
