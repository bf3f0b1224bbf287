package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs under {@code masked}: what crosses the links, and what the totals show. */
class MaskedRunsTest {
  private static final Settings MASKED = Cases.AUTO.withConsensus(Strategies.masked());

  enum Kind {
    SQUARES,
    LOGISTIC,
    POISSON,
    HUBER,
    HINGE,
    CONSTRAINED,
    COUPLED
  }

  @SuppressWarnings("ImmutableEnumChecker") // Settings are immutable.
  enum Way {
    AUTO(Cases.AUTO),
    NEWTON(Cases.AUTO.withProfile(Profile.NEWTON)),
    FULL(Cases.ADMM.withMetric(Metric.FULL)),
    DIAGONAL(Cases.ADMM.withMetric(Metric.DIAGONAL)),
    PAPER(Cases.PAPER.withGamma(2));

    private final Settings settings;

    Way(Settings settings) {
      this.settings = settings;
    }
  }

  /** Three sites with rows of their own, and the figures that each would keep to itself. */
  private static final class Sites {
    final Problem problem;
    final List<Double> figures = new ArrayList<>();
    private final Random random = new Random(7);

    Sites(Kind kind, int rows, int columns, double scale) {
      List<Agent> agents =
          IntStream.range(0, 3)
              .mapToObj(i -> site("site-" + i, kind, rows, columns, scale))
              .toList();
      problem =
          kind == Kind.COUPLED
              ? Problem.of(List.of(), List.of(Coupling.equal("supply", 1, 2)), agents)
              : Problem.of(columns, agents).minimising(Objectives.l2Squared(columns, 0.5));
    }

    private Agent site(String name, Kind kind, int rows, int columns, double scale) {
      double[][] a = table(rows, columns, scale);
      double[] b = table(1, rows, 1)[0];
      double[] y =
          switch (kind) {
            case LOGISTIC, HINGE -> Arrays.stream(b).map(Math::signum).toArray();
            case POISSON -> Arrays.stream(b).map(v -> Math.rint(2 * Math.abs(v))).toArray();
            default -> b;
          };
      for (int j = 0; j < columns; j++) {
        int at = j;
        double[] column = Arrays.stream(a).mapToDouble(row -> row[at]).toArray();
        double squares = Draws.dot(column, column);
        figures.addAll(List.of(squares, Math.sqrt(squares), Draws.dot(column, y)));
      }
      Matrix data = Matrix.of(a);
      Objective loss =
          switch (kind) {
            case LOGISTIC -> Objectives.logistic(data, y);
            case POISSON -> Objectives.poisson(data, y);
            case HUBER -> Objectives.huber(data, y, 1);
            case HINGE -> Objectives.hinge(data, y);
            default -> Objectives.leastSquares(data, y);
          };
      Agent agent = Agent.named(name);
      return switch (kind) {
        case CONSTRAINED ->
            agent
                .minimising(loss)
                .subjectTo(Rows.atMost(Matrix.of(table(1, columns, 1)), table(1, 1, 0.1)[0]))
                .within(Sets.ball(table(1, columns, 0.1)[0], 3));
        case COUPLED ->
            agent
                .withPrivate(columns)
                .minimising(loss)
                .within(Sets.box(columns, -1, 1))
                .contributing("supply", Matrix.of(table(2, columns, 1)));
        default -> agent.minimising(loss);
      };
    }

    private double[][] table(int rows, int columns, double scale) {
      double[][] table = Draws.rows(random, rows, columns);
      Arrays.setAll(table, r -> Draws.times(scale, table[r]));
      Arrays.stream(table).flatMapToDouble(Arrays::stream).forEach(figures::add);
      return table;
    }

    DoubleStream figures() {
      return figures.stream().mapToDouble(figure -> figure);
    }
  }

  static Stream<Arguments> runs() {
    return Arrays.stream(Kind.values())
        .flatMap(
            kind ->
                Arrays.stream(Way.values())
                    .filter(way -> kind != Kind.COUPLED || way != Way.PAPER)
                    .map(way -> Arguments.of(kind, way)));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void noFigureOfASiteIsSentOrInATotal(Kind kind, Way way) {
    Sites sites = new Sites(kind, 8, 3, 1);
    // The set-up, the stopping test and each kind of iteration come within so many.
    Settings settings = way.settings.withMaxIterations(40);
    RecordingStrategy open = record(Strategies.tree(), settings, sites.problem);
    assertThat(shown(DoubleStream.concat(sites.figures(), flat(open.terms)), open.messages))
        .isNotEmpty();
    if (way == Way.DIAGONAL && (kind == Kind.SQUARES || kind == Kind.LOGISTIC)) {
      assertThat(shown(sites.figures(), open.totals)).isNotEmpty();
    }

    RecordingStrategy masked = record(Strategies.masked(), settings, sites.problem);
    assertThat(flat(masked.extrema).count()).isZero();
    assertThat(flat(masked.messages).allMatch(number -> number == Math.rint(number))).isTrue();
    assertThat(shown(sites.figures(), masked.messages)).isEmpty();
    assertThat(shown(sites.figures(), masked.totals)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("runs")
  void theAnswerIsThatOfAnUnmaskedRun(Kind kind, Way way) {
    Problem problem = new Sites(kind, 8, 3, 1).problem;
    Result open = Cases.solve(Cases.AUTO, problem);
    Result masked = Cases.solve(way.settings.withConsensus(Strategies.masked()), problem);
    Cases.assertSolved(masked, 1e-3, open.x());
    assertThat(masked.objective()).isCloseTo(open.objective(), withinPercentage(1e-3));
  }

  @Test
  void theNoiseNeverChangesAResult() {
    Problem problem = new Sites(Kind.CONSTRAINED, 8, 3, 1).problem;
    Result first = Cases.solve(MASKED, problem);
    Result second = Cases.solve(MASKED.withThreads(2), problem);
    assertThat(second.x()).isEqualTo(first.x());
    assertThat(second.numbersSent()).isEqualTo(first.numbersSent());
  }

  @Test
  void autoRunsAdmmWhereNewtonStepsCannot() {
    Objective distance = Cases.squaredDistance(2, 0, 0, 0, -1, 0, 0, 0, 3);
    Problem nearest =
        Problem.of(
            9,
            Agent.named("a").minimising(distance),
            Agent.named("b").within(ConstraintSet.of(9, Sets.psdCone(9)::project)),
            Agent.named("c"));
    Result result = Cases.solve(MASKED, nearest);
    assertThat(result.method()).isEqualTo(Profile.ADMM);
    Cases.assertSolved(result, 1e-4, 2, 0, 0, 0, 0, 0, 0, 0, 3);
  }

  /** One agent alone uses each of the last two variables, and tells the others their values. */
  @ParameterizedTest
  @EnumSource
  void aVariableWithOneUserReachesAllExactly(Way way) {
    Problem problem =
        Problem.of(
            3,
            Agent.named("a")
                .minimising(Objectives.leastSquares(Cases.row(1, 1, 0), new double[] {0.3})),
            Agent.named("b")
                .minimising(Objectives.leastSquares(Cases.row(1, 0, 1), new double[] {70.7})),
            Agent.named("c").subjectTo(Rows.equal(Cases.row(1, 0, 0), 1.234)));
    Result result = Cases.solve(way.settings.withConsensus(Strategies.masked()), problem);
    Cases.assertSolved(result, 1e-3, 1.234, 0.3 - 1.234, 70.7 - 1.234);
  }

  @ParameterizedTest
  @EnumSource
  void anOverflowIsBlamedOnTheData(Way way) {
    Problem huge = new Sites(Kind.SQUARES, 8, 3, 1e60).problem;
    Result result =
        Cases.solve(way.settings.withConsensus(Strategies.masked()).withMaxIterations(50), huge);
    assertThat(result.status()).isIn(Status.NUMERICAL_ERROR, Status.MAX_ITERATIONS);
    assertThat(result.message()).contains("The data", "Rescale").doesNotContain("contract");
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "COUPLED")
  void dataThatWouldUnderflowIsRefused(Kind kind) {
    assertThatThrownBy(() -> Cases.solve(MASKED, new Sites(kind, 8, 3, 1e-130).problem))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("Rescale that column");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-40, 1e40})
  void extremeScalesWithinTheRangeAreSolved(double scale) {
    Problem problem = Problem.of(3, new Sites(Kind.SQUARES, 8, 3, scale).problem.agents());
    double[] expected = Draws.times(scale, Cases.solve(Cases.AUTO, problem).x());
    for (Way way : List.of(Way.AUTO, Way.DIAGONAL)) {
      Result result = Cases.solve(way.settings.withConsensus(Strategies.masked()), problem);
      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(Draws.times(scale, result.x())).containsExactly(expected, within(1e-4));
    }
  }

  @Test
  void aRunStaysMaskedWhenItResumesUnderAnotherProfile(@TempDir Path folder) {
    Problem problem = new Sites(Kind.LOGISTIC, 8, 3, 1).problem;
    Solver.with(MASKED.withMaxIterations(1))
        .withCheckpoints(folder)
        .solve(problem, Network.ring(3));
    Result resumed =
        Solver.with(Cases.ADMM).withCheckpoints(folder).solve(problem, Network.ring(3));
    assertThat(resumed.settings().consensus().orElseThrow().name()).isEqualTo("masked");
  }

  private static RecordingStrategy record(
      ConsensusStrategy strategy, Settings settings, Problem problem) {
    RecordingStrategy recorder = new RecordingStrategy(strategy);
    Cases.solve(settings.withConsensus(recorder), problem);
    return recorder;
  }

  /**
   * Returns the figures that are among some numbers but for a sign, a power of two and rounding.
   * Those with few digits, such as counts, are passed over.
   */
  private static double[] shown(DoubleStream figures, List<double[]> numbers) {
    double[] seen = flat(numbers).map(MaskedRunsTest::significand).sorted().toArray();
    return figures
        .filter(figure -> significand(figure) != (float) significand(figure))
        .filter(
            figure -> {
              int at = Arrays.binarySearch(seen, significand(figure) - 2e-15);
              int next = at >= 0 ? at : -at - 1;
              return next < seen.length && seen[next] <= significand(figure) + 2e-15;
            })
        .toArray();
  }

  private static double significand(double value) {
    return Math.scalb(Math.abs(value), -Math.getExponent(value));
  }

  private static DoubleStream flat(List<double[]> arrays) {
    return arrays.stream().flatMapToDouble(Arrays::stream);
  }
}
