package org.dcadmm.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dcadmm.api.Objective;
import org.junit.jupiter.api.Test;

/**
 * Tests the rules of {@link Objective}.
 *
 * <pre>{@code
 * class LogCoshTest extends ObjectiveContract {
 *   protected Objective objective() {
 *     return new LogCosh(new double[] {1, -2, 3});
 *   }
 * }
 * }</pre>
 */
public abstract class ObjectiveContract {
  /** For subclasses. */
  protected ObjectiveContract() {}

  /** Returns the objective to test. A small instance, of a few variables, is the sharpest test. */
  protected abstract Objective objective();

  /** Returns the usual size of a variable. Most points are within a factor of 100 of it. */
  protected double scale() {
    return 1;
  }

  /** O1: no value is NaN, even on overflow, and none lies above a chord. */
  @Test
  public final void o1_isConvexAndNeverNaN() {
    ValueChecks values = new ValueChecks(probe("O1"));
    values.neverNaN();
    values.convex();
  }

  /** O2: there is something for the solver to work with. */
  @Test
  public final void o2_offersAWayToMinimiseIt() {
    Objective f = objective();
    boolean offered =
        Stream.of(f.gradient(), f.prox(), f.quadratic(), f.l1Weights(), f.rowSum())
            .anyMatch(Optional::isPresent);
    new Rule("O2")
        .require(
            offered,
            "{} offers no gradient, prox, quadratic form, l1 weights or row sum",
            f.getClass().getName());
  }

  /** O3: the gradient lies between the differences on either side, and has no jump. */
  @Test
  public final void o3_gradientIsTheDerivative() {
    ObjectiveProbe f = probe("O3");
    assumeTrue(f.objective.gradient().isPresent(), "It offers no gradient.");
    DerivativeChecks derivatives = new DerivativeChecks(f);
    derivatives.gradientMatchesDifferences();
    derivatives.gradientIsContinuous();
  }

  /** O4: the Hessian and its diagonal match differences of gradients. */
  @Test
  public final void o4_hessianIsTheGradientsDerivative() {
    ObjectiveProbe f = probe("O4");
    assumeTrue(f.objective.hessian().isPresent(), "It offers no Hessian.");
    f.rule.require(f.objective.gradient().isPresent(), "a Hessian is offered without a gradient");
    new DerivativeChecks(f).hessianMatchesDifferences();
  }

  /** O5: the prox, and that of each row of a row sum, meets the condition for a minimum. */
  @Test
  public final void o5_proxIsTheMinimiser() {
    ObjectiveProbe f = probe("O5");
    assumeTrue(
        f.objective.prox().isPresent() || f.objective.rowSum().isPresent(), "It offers no prox.");
    if (f.objective.prox().isPresent()) {
      new ProxCheck(f).run(Sampler.TRIALS);
    }
    f.rows().forEach(row -> new ProxCheck(row).run(Sampler.TRIALS / 4));
  }

  /** O6: each other form of the function has the same values. */
  @Test
  public final void o6_formsDescribeTheSameFunction() {
    ObjectiveProbe f = probe("O6");
    Objective offers = f.objective;
    assumeTrue(
        Stream.of(
                offers.quadratic(),
                offers.l1Weights(),
                offers.rowSum(),
                offers.sampleLoss(),
                offers.samples(),
                offers.conicForm())
            .anyMatch(Optional::isPresent),
        "It offers no other form.");
    ValueChecks values = new ValueChecks(f);
    offers.quadratic().ifPresent(values::matchQuadratic);
    offers.l1Weights().ifPresent(values::matchL1);
    offers.rowSum().ifPresent(values::matchRowSum);
    SampleChecks samples = new SampleChecks(f);
    offers.sampleLoss().ifPresent(samples::matchSampleLoss);
    offers.samples().ifPresent(samples::matchSamples);
    offers.conicForm().ifPresent(form -> new ConicChecks(f.rule, form, f.dimension).matchValue(f));
  }

  /** O7: L, σ and the slope at infinity hold, also in the worst directions that a search finds. */
  @Test
  public final void o7_declaredConstantsAreTrueBounds() {
    ObjectiveProbe f = probe("O7");
    ConstantChecks constants = new ConstantChecks(f);
    f.objective.lipschitzConstant().ifPresent(constants::lipschitz);
    f.objective.strongConvexity().ifPresent(constants::strongConvexity);
    constants.slopeAtInfinity();
  }

  /** O8: calls change no input, and give the same bits in any order and on several threads. */
  @Test
  public final void o8_callsArePureAndThreadSafe() {
    ObjectiveProbe f = probe("O8");
    // Where bounds suffice, no call comes before those of the threads, which so meet in any set-up.
    UnaryOperator<double[]> inside =
        f.objective.interiorPoint().isPresent() ? f::inside : f.domain::reflected;
    List<double[]> points =
        Stream.generate(f.sampler::point).map(inside).limit(Sampler.TRIALS).toList();
    f.calls().forEach((name, call) -> Purity.check(f.rule, name, call, points));
  }

  /** O9: no entry of a gradient, Hessian, prox or sample loss depends on what the array held. */
  @Test
  public final void o9_outputsAreOverwritten() {
    new OutputChecks(probe("O9")).run();
  }

  /** O10: it is finite where it says so, and says so unless it is finite about 0. */
  @Test
  public final void o10_domainIsStated() {
    new DomainChecks(probe("O10")).run();
  }

  private ObjectiveProbe probe(String rule) {
    return new ObjectiveProbe(new Rule(rule), objective(), scale());
  }
}
