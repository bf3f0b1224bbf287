package org.dcadmm.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/**
 * Four hospitals fit one logistic model of risk, and no record leaves its hospital. All agree that
 * no factor may lower the risk. One also has a private rule: the first factor's weight is at most
 * 1.
 */
public final class FederatedFit {
  static final int HOSPITALS = 4;
  private static final List<String> FACTORS = List.of("age", "pressure", "glucose", "height");
  private static final double[] TRUE_WEIGHTS = {1.6, 0.8, 0.4, -0.5};

  private FederatedFit() {}

  /** Prints the weights. */
  public static void main(String[] args) {
    List<Agent> hospitals = new ArrayList<>();
    for (int h = 0; h < HOSPITALS; h++) {
      Patients patients = new Patients(h);
      hospitals.add(
          Agent.named("hospital " + h)
              .minimising(Objectives.logistic(Matrix.of(patients.factors), patients.outcomes)));
    }
    hospitals.set(
        2, hospitals.get(2).subjectTo(Rows.atMost(Matrix.of(new double[] {1, 0, 0, 0}), 1)));
    double[] noLimit = new double[FACTORS.size()];
    Arrays.fill(noLimit, Double.POSITIVE_INFINITY);
    Problem problem =
        Problem.of(FACTORS.size(), hospitals)
            .withNames(FACTORS)
            .minimising(Objectives.l2Squared(FACTORS.size(), 2))
            .within(Sets.box(new double[FACTORS.size()], noLimit));

    Result result = Solver.create().solve(problem, Network.ring(HOSPITALS));

    System.out.println("status: " + result.status());
    for (int j = 0; j < FACTORS.size(); j++) {
      System.out.printf(Locale.ROOT, "%s: %.5f%n", result.names().get(j), result.x()[j]);
    }
  }

  /** One hospital's simulated records: standardised factors, and outcomes of +1 or −1. */
  static final class Patients {
    final double[][] factors;
    final double[] outcomes;

    Patients(int hospital) {
      SplittableRandom random = new SplittableRandom(hospital);
      factors = new double[50 + 40 * hospital][FACTORS.size()];
      outcomes = new double[factors.length];
      for (int r = 0; r < factors.length; r++) {
        double score = 0;
        for (int j = 0; j < FACTORS.size(); j++) {
          factors[r][j] = random.nextGaussian();
          score += TRUE_WEIGHTS[j] * factors[r][j];
        }
        outcomes[r] = random.nextDouble() < 1 / (1 + StrictMath.exp(-score)) ? 1 : -1;
      }
    }
  }
}
