package org.dcadmm.problems.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/**
 * One seeded instance of a study from section V of the paper, which has 100 agents in each. The
 * same arguments give the same data on every platform.
 */
public final class Study {
  private static final int MEASUREMENTS = 100;
  private static final int SIGNAL = 25;

  private final Problem problem;
  private final Network network;
  private final double[] truth;

  /** Where the measurements of the second and third studies come from. */
  public enum Data {
    /** Independent of the true vector, as the paper's text has it. */
    LITERAL,
    /** The matrix times the true vector, plus noise. */
    PLANTED
  }

  /** Who holds which equalities in the first study. */
  public enum Form {
    /** Each agent has rows of its own. The paper's 500 leave the true vector as the only choice. */
    PAPER,
    /** All agents have the same few rows, so the loss decides the answer. */
    OPEN
  }

  /**
   * The size of the first study.
   *
   * @param agents 100 in the paper
   * @param variables 50 in the paper
   * @param rows the equalities at each agent; 500 in the paper
   * @param samples in all, dealt evenly; 1e8 in the paper
   */
  public record Size(int agents, int variables, int rows, int samples) {
    /** Checks the counts. */
    public Size {
      requireBetween("agents", agents, 1, Integer.MAX_VALUE);
      requireBetween("variables", variables, 1, 10_000);
      requireBetween("rows", rows, 0, Integer.MAX_VALUE / variables);
      requireBetween("samples", samples, agents, Integer.MAX_VALUE);
    }
  }

  private Study(Problem problem, Network network, double[] truth) {
    this.problem = problem;
    this.network = network;
    this.truth = truth;
  }

  /**
   * Returns study 1: logistic regression with θ‖x‖₁ at θ = θ_max/10, equalities H_i x = H_i x_true
   * and balls xᵀx ≤ (1 + ξ_i)‖x_true‖², on an undirected random graph with edge probability 0.3.
   * Samples that would take more than 256 MB are regenerated at each pass instead of being stored.
   */
  public static Study logistic(Size size, Form form, long seed) {
    return logistic(size, form, seed, (long) size.samples() * size.variables() <= 1 << 25);
  }

  static Study logistic(Size size, Form form, long seed, boolean stored) {
    int p = size.variables();
    Draws draws = new Draws(seed);
    double[] truth = draws.sparse(p, 0.6);
    Matrix shared = draws.matrix(size.rows(), p);
    double[] correlations = new double[p];
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < size.agents(); i++) {
      int count = size.samples() / size.agents() + (i < size.samples() % size.agents() ? 1 : 0);
      Samples samples = new Samples(count, truth, draws.seed(), correlations);
      Matrix h = form == Form.OPEN ? shared : draws.matrix(size.rows(), p);
      double radius = Math.sqrt(1 + draws.uniform()) * Lengths.of(truth);
      agents.add(
          agent(i)
              .minimising(stored ? samples.stored() : new RegeneratedLogistic(samples))
              .subjectTo(Rows.equal(h, product(h, truth)))
              .within(Sets.ball(new double[p], radius)));
    }
    double thetaMax = Arrays.stream(correlations).map(Math::abs).max().orElseThrow() / 2;
    return new Study(
        Problem.of(p, agents).minimising(Objectives.l1(p, thetaMax / 10)),
        Network.undirectedRandom(size.agents(), 0.3, seed),
        truth);
  }

  /**
   * Returns study 2: Σ huber(‖D_i x − d_i‖) + 3‖x‖₁ with each D_i 100 × 25, on a directed random
   * graph with link probability 0.2. Planted noise has standard deviation 0.01.
   */
  public static Study huber(int agents, Data data, long seed) {
    Draws draws = new Draws(seed);
    double[] truth = draws.sparse(SIGNAL, 0.7);
    Problem fit = fit(agents, data, 0.01, truth, draws, (a, b) -> Objectives.huberNorm(a, b, 1));
    return new Study(
        fit.minimising(Objectives.l1(SIGNAL, 3)), Network.random(agents, 0.2, seed), truth);
  }

  /**
   * Returns study 3: ½Σ‖D_i x − d_i‖² with each D_i 100 × 25, on an undirected random graph with
   * edge probability 0.3. Planted noise has standard deviation 1.
   */
  public static Study leastSquares(int agents, Data data, long seed) {
    Draws draws = new Draws(seed);
    double[] truth = draws.normal(SIGNAL);
    return new Study(
        fit(agents, data, 1, truth, draws, Objectives::leastSquares),
        Network.undirectedRandom(agents, 0.3, seed),
        truth);
  }

  /** Returns the problem. */
  public Problem problem() {
    return problem;
  }

  /** Returns the network. */
  public Network network() {
    return network;
  }

  /** Returns the vector that the paper calls true, which in general is not the minimiser. */
  public double[] truth() {
    return truth.clone();
  }

  private static Problem fit(
      int count,
      Data data,
      double noise,
      double[] truth,
      Draws draws,
      BiFunction<Matrix, double[], Objective> loss) {
    requireBetween("agents", count, 1, Integer.MAX_VALUE);
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Matrix scaling = draws.matrix(MEASUREMENTS, SIGNAL);
      double[] measured = draws.normal(MEASUREMENTS);
      if (data == Data.PLANTED) {
        Arrays.setAll(measured, r -> scaling.rowTimes(r, truth) + noise * measured[r]);
      }
      agents.add(agent(i).minimising(loss.apply(scaling, measured)));
    }
    return Problem.of(SIGNAL, agents);
  }

  private static Agent agent(int index) {
    return Agent.named("agent " + (index + 1));
  }

  private static double[] product(Matrix a, double[] x) {
    double[] product = new double[a.rows()];
    a.times(x, product);
    return product;
  }

  private static void requireBetween(String what, int count, int least, int most) {
    if (count < least || count > most) {
      String bound = count < least ? "at least " + least : "at most " + most;
      throw new InvalidInputException(
          "The study was given " + count + " " + what + ". Give " + bound + ".");
    }
  }
}
