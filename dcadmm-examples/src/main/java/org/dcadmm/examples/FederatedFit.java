package org.dcadmm.examples;

import static org.dcadmm.problems.model.Functions.constant;
import static org.dcadmm.problems.model.Functions.logistic;
import static org.dcadmm.problems.model.Functions.sumSquares;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Network;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.model.Expression;
import org.dcadmm.problems.model.Model;
import org.dcadmm.problems.model.Part;
import org.dcadmm.problems.model.Variable;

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
    Model model = new Model();
    Variable weights = model.variable("weights", FACTORS.size());
    model.shared().minimise(sumSquares(weights)).require("signs", weights.atLeast(0));
    for (int h = 0; h < HOSPITALS; h++) {
      Patients patients = new Patients(h);
      Expression margins =
          constant(Matrix.of(patients.factors)).dot(weights).times(patients.outcomes);
      Part hospital = model.agent("hospital " + h).minimise(logistic(margins.negated()).sum());
      if (h == 2) {
        hospital.require("cap", weights.get(0).atMost(1));
      }
    }

    Result result = Solver.create().solve(model.problem(), Network.ring(HOSPITALS));

    System.out.println("status: " + result.status());
    for (int j = 0; j < FACTORS.size(); j++) {
      System.out.printf(Locale.ROOT, "%s: %.5f%n", FACTORS.get(j), weights.value(result)[j]);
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
