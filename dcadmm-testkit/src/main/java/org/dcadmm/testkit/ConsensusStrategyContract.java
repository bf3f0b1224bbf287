package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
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
 * duplication and links that come and go. One that promises masks meets only networks of at least
 * three agents. Limits are in rounds, never in time.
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
    for (Scenario scenario : scenarios().stream().filter(s -> s.faults().isPerfect()).toList()) {
      requireNoLostMass(trial("S4", scenario, strategy()), scenario);
    }
  }

  /**
   * S5: a new node, alone, answers a recording of its inputs with the same bits. It changes no
   * array lent to it, and keeps none: each is overwritten once the call returns. Masked messages
   * cannot repeat, so there the results of two whole runs must have the same bits.
   */
  @Test
  public final void s5_nodesDependOnTheirInputsAlone() {
    for (Scenario scenario : scenarios()) {
      for (Transcript transcript : transcripts("S5", scenario)) {
        new Replay(new Rule("S5"), scenario, strategy(), transcript).alone();
      }
      if (promises(Promise.MASKED)) {
        requireSameResults(
            "S5",
            scenario,
            results("S5", scenario, strategy()),
            results("S5", scenario, strategy()),
            "in a second run");
      }
    }
  }

  /** S6: replacing a node by a restored one after each average changes no bit. */
  @Test
  public final void s6_restoredNodesGoOnExactly() {
    for (Scenario scenario : scenarios()) {
      if (promises(Promise.MASKED)) {
        List<Numbers> restored = results("S6", scenario, Recorder.restoring(strategy()));
        requireSameResults(
            "S6", scenario, results("S6", scenario, strategy()), restored, "once restored");
        continue;
      }
      for (Transcript transcript : transcripts("S6", scenario)) {
        new Replay(new Rule("S6"), scenario, strategy(), transcript).restoringBetweenAverages();
      }
    }
  }

  /**
   * S7: with {@code EXACT}, all-reduces of any shape are right, and have the bits that they have
   * over perfect links.
   */
  @Test
  public final void s7_reductionsAreExact() {
    if (strategy().reducesByKey()) {
      KeyedCheck.require(new Rule("S7"), strategy());
    }
    for (Scenario scenario : promises(Promise.EXACT) ? scenarios() : List.<Scenario>of()) {
      Rule rule = new Rule("S7");
      List<Numbers> results = results("S7", scenario, strategy());
      Numbers last = results.get(results.size() - 1);
      rule.require(
          last.equals(results.get(0)),
          "on {}, {} gave {} at first, but {} later",
          scenario,
          Reduction.series(scenario).get(0),
          results.get(0),
          last);
      if (!scenario.faults().isPerfect()) {
        List<Numbers> perfect = results("S7", scenario.withPerfectLinks(), strategy());
        requireSameResults("S7", scenario, results, perfect, "over perfect links");
      }
    }
  }

  /**
   * S8: with {@code MASKED}, no message holds a term, and the same terms give new messages in every
   * exchange and run. That finds masks that are missing, reused or seeded, but not weak ones.
   */
  @Test
  public final void s8_termsAreMasked() {
    Rule rule = new Rule("S8");
    for (Scenario scenario : promises(Promise.MASKED) ? scenarios() : List.<Scenario>of()) {
      rule.require(promises(Promise.EXACT), "MASKED is promised without EXACT");
      Reduction sums = Reduction.ofSums(scenario);
      Set<Set<Numbers>> earlier = new HashSet<>();
      for (int run = 1; run <= 2; run++) {
        Recorder recorder = new Recorder(strategy());
        Collections.nCopies(3, sums).forEach(trial("S8", scenario, recorder)::reduce);
        for (int exchange = 1; exchange <= 3; exchange++) {
          Set<Numbers> messages = new HashSet<>();
          for (Transcript transcript : recorder.transcripts()) {
            messages.addAll(transcript.sentIn(exchange));
          }
          for (Numbers message : messages) {
            rule.require(
                Arrays.stream(message.toArray()).noneMatch(sums::hasTerm),
                "on {}, {} sent {}, which holds a term",
                scenario,
                sums,
                message);
          }
          rule.require(
              earlier.add(messages),
              "on {}, exchange {} of run {} repeated earlier messages, so its masks are not new",
              scenario,
              exchange,
              run);
        }
      }
    }
  }

  private static void requireSameResults(
      String rule, Scenario scenario, List<Numbers> first, List<Numbers> second, String when) {
    for (int k = 0; k < first.size(); k++) {
      new Rule(rule)
          .require(
              first.get(k).equals(second.get(k)),
              "on {}, {} gave {}, but {} {}",
              scenario,
              Reduction.series(scenario).get(k),
              first.get(k),
              second.get(k),
              when);
    }
  }

  private List<Numbers> results(String rule, Scenario scenario, ConsensusStrategy strategy) {
    return Reduction.series(scenario).stream()
        .map(trial(rule, scenario, strategy)::reduce)
        .toList();
  }

  private boolean promises(Promise promise) {
    return strategy().promises().contains(promise);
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
    if (promises(Promise.EXACT)) {
      Reduction.series(scenario).forEach(trial(rule, scenario, recorder)::reduce);
    } else {
      Request.series(scenario).forEach(trial(rule, scenario, recorder)::average);
    }
    return recorder.transcripts();
  }

  private List<Scenario> scenarios() {
    return Scenario.survivedBy(strategy().promises());
  }

  private Trial trial(String rule, Scenario scenario, ConsensusStrategy strategy) {
    return new Trial(new Rule(rule), scenario, strategy, maxRounds());
  }
}
