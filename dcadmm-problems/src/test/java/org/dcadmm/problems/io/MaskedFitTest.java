package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;
import org.dcadmm.api.Objective;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Records every message of a whole fit. Each check is shown to fail under {@code tree}. */
class MaskedFitTest {
  private static final class Recorder implements ConsensusStrategy {
    final List<Double> sent = new ArrayList<>();
    final List<Double> terms = new ArrayList<>();
    int extrema;
    private final ConsensusStrategy strategy;

    Recorder(ConsensusStrategy strategy) {
      this.strategy = strategy;
    }

    Result solve(Problem problem) {
      Settings settings = Settings.defaults().withConsensus(this).withThreads(1);
      Result result = Solver.with(settings).solve(problem, Network.ring(3));
      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat((long) sent.size()).isEqualTo(result.numbersSent());
      return result;
    }

    /** Whole numbers are passed over, as messages hold the numbers of agents and lengths. */
    long countSent(DoubleStream values) {
      return values
          .filter(value -> value != Math.rint(value))
          .filter(
              value ->
                  sent.stream().anyMatch(one -> Math.abs(one - value) <= 1e-12 * Math.abs(value)))
          .count();
    }

    @Override
    public Set<Promise> promises() {
      return strategy.promises();
    }

    @Override
    public ConsensusNode node(NodeContext context) {
      ConsensusNode node = strategy.node(context);
      return new ConsensusNode() {
        @Override
        public void start(double[] value, double tolerance) {
          throw new AssertionError("A fit only sums.");
        }

        @Override
        public void reduce(double[] values, int sums, int maxima) {
          Arrays.stream(values).forEach(terms::add);
          extrema += values.length - sums;
          node.reduce(values, sums, maxima);
        }

        @Override
        public void send(Message message) {
          node.send(message);
          int[] recipients = message.recipients();
          if (recipients == null || recipients.length > 0) {
            Arrays.stream(message.numbers(), 0, message.length()).forEach(sent::add);
          }
        }

        @Override
        public void receive(Inbox inbox) {
          node.receive(inbox);
        }

        @Override
        public boolean finished() {
          return node.finished();
        }

        @Override
        public void result(double[] average) {
          node.result(average);
        }
      };
    }
  }

  /** Each seed gives one site's rows. */
  private static Problem problem(double l1, int... seeds) {
    List<Site> sites = new ArrayList<>();
    for (int seed : seeds) {
      var random = new SplittableRandom(seed);
      var table = new StringBuilder("age,dose,ill\n");
      for (int r = 0; r < 21 + 2 * seed; r++) {
        table.append(
            random.nextDouble(1, 2) + "," + random.nextDouble() + "," + random.nextInt(2) + "\n");
      }
      sites.add(
          Site.parse(
              "site-" + sites.size(),
              "table",
              table.toString().getBytes(StandardCharsets.UTF_8),
              DataSet.Options.defaults()));
    }
    DataSet.Fit fit = DataSet.Fit.of(Loss.LOGISTIC).withIntercept(true).withL1(l1);
    return LinearModel.of(sites, fit).problem(sites);
  }

  /** Returns each site's loss, gradient and Hessian at a point. */
  private static DoubleStream sums(Problem problem, double[] x) {
    return problem.agents().stream()
        .flatMapToDouble(
            agent -> {
              Objective loss = agent.objectives().get(0);
              double[] gradient = new double[x.length];
              double[] hessian = new double[x.length * x.length];
              double value = loss.gradient().orElseThrow().evaluate(x, gradient);
              loss.hessian().orElseThrow().full(x, hessian);
              return DoubleStream.concat(
                  DoubleStream.of(value),
                  DoubleStream.concat(Arrays.stream(gradient), Arrays.stream(hessian)));
            });
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1})
  void noSitesSumIsSent(double l1) {
    Problem problem = problem(l1, 1, 2, 3);
    var open = new Recorder(Strategies.tree());
    double[] x = open.solve(problem).x();
    assertThat(open.countSent(sums(problem, x))).isPositive();
    assertThat(open.countSent(open.terms.stream().mapToDouble(term -> term))).isGreaterThan(10);

    var masked = new Recorder(Strategies.masked());
    x = masked.solve(problem).x();
    assertThat(masked.countSent(sums(problem, new double[x.length]))).isZero();
    assertThat(masked.countSent(sums(problem, x))).isZero();
    assertThat(masked.countSent(masked.terms.stream().mapToDouble(term -> term))).isZero();
    assertThat(masked.extrema).isZero();
  }

  /** Returns the numbers sent, with NaN for those that differ between two runs of one problem. */
  private static List<Double> repeatable(ConsensusStrategy strategy, Problem problem) {
    var first = new Recorder(strategy);
    var second = new Recorder(strategy);
    assertThat(first.solve(problem).x()).isEqualTo(second.solve(problem).x());
    return IntStream.range(0, first.sent.size())
        .mapToObj(
            k ->
                first.sent.get(k).equals(second.sent.get(k))
                    ? first.sent.get(k)
                    : Double.valueOf(Double.NaN))
        .toList();
  }

  /** This holds however sums are encoded: what is not fresh noise depends on the totals alone. */
  @Test
  void messagesDoNotShowWhichSiteHasWhichRows() {
    assertThat(repeatable(Strategies.masked(), problem(0, 1, 2, 3)))
        .isEqualTo(repeatable(Strategies.masked(), problem(0, 3, 1, 2)));
    assertThat(repeatable(Strategies.tree(), problem(0, 1, 2, 3)))
        .isNotEqualTo(repeatable(Strategies.tree(), problem(0, 3, 1, 2)));
  }
}
