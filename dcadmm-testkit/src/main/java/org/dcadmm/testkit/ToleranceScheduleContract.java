package org.dcadmm.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.ToleranceSchedule;
import org.junit.jupiter.api.Test;

/**
 * Tests the rules of {@link ToleranceSchedule}, at every k up to 2,000 and at a sample of those up
 * to {@link Integer#MAX_VALUE}.
 *
 * <pre>{@code
 * class HalvingTest extends ToleranceScheduleContract {
 *   protected ToleranceSchedule schedule() {
 *     return new Halving(3);
 *   }
 * }
 * }</pre>
 */
public abstract class ToleranceScheduleContract {
  private static final int DENSE = 2000;

  /** For subclasses. */
  protected ToleranceScheduleContract() {}

  /** Returns the schedule to test, with the same parameters each time. */
  protected abstract ToleranceSchedule schedule();

  /** T1: no value is below {@link Double#MIN_NORMAL}, infinite or NaN. */
  @Test
  public final void t1_valuesArePositiveAndFinite() {
    Rule rule = new Rule("T1");
    ToleranceSchedule schedule = schedule();
    for (int k : iterations()) {
      double value = at(rule, schedule, k);
      rule.require(
          value >= Double.MIN_NORMAL && Double.isFinite(value),
          "at({}) is {}; return a finite number, and Double.MIN_NORMAL for anything smaller",
          k,
          value);
    }
  }

  /** T2: no value is above an earlier one. */
  @Test
  public final void t2_valuesNeverIncrease() {
    Rule rule = new Rule("T2");
    ToleranceSchedule schedule = schedule();
    int[] ks = iterations();
    double[] values = Arrays.stream(ks).mapToDouble(k -> at(rule, schedule, k)).toArray();
    for (int i = 1; i < ks.length; i++) {
      rule.require(
          values[i] <= values[i - 1],
          "at({}) is {}, above at({}), which is {}",
          ks[i],
          values[i],
          ks[i - 1],
          values[i - 1]);
    }
  }

  /** T3: the order of calls, the thread and the instance make no difference. */
  @Test
  public final void t3_valueDependsOnKAlone() {
    Rule rule = new Rule("T3");
    ToleranceSchedule schedule = schedule();
    List<double[]> ks = Arrays.stream(iterations()).mapToObj(k -> new double[] {k}).toList();
    Purity.check(rule, "the schedule", k -> new double[] {schedule.at((int) k[0])}, ks);
    ToleranceSchedule other = schedule();
    for (int k : iterations()) {
      double value = at(rule, schedule, k);
      double others = at(rule, other, k);
      rule.require(
          Double.compare(value, others) == 0,
          "at({}) is {}, but {} for another instance",
          k,
          value,
          others);
    }
  }

  /**
   * T4: a declared exponent or ratio gives the values. Summability is judged by those if declared,
   * and otherwise by the rate of decay at k = 2³⁰.
   */
  @Test
  public final void t4_declaredDecayIsTrue() {
    Rule rule = new Rule("T4");
    ToleranceSchedule schedule = schedule();
    OptionalDouble exponent = schedule.polynomialExponent();
    OptionalDouble ratio = schedule.geometricRatio();
    assumeTrue(
        exponent.isPresent() || ratio.isPresent() || schedule.summable().isPresent(),
        "It declares nothing.");
    exponent.ifPresent(
        e -> requireFormula(rule, schedule, "the exponent " + e, k -> Math.pow(k, -e)));
    ratio.ifPresent(r -> requireFormula(rule, schedule, "the ratio " + r, k -> Math.pow(r, k)));
    schedule.summable().ifPresent(summable -> requireSummability(rule, schedule, summable));
  }

  private static void requireFormula(
      Rule rule, ToleranceSchedule schedule, String declared, IntToDoubleFunction formula) {
    for (int k : iterations()) {
      double expected = Math.max(Double.MIN_NORMAL, formula.applyAsDouble(k));
      double value = at(rule, schedule, k);
      rule.require(
          Math.abs(value / expected - 1) <= 1e-9,
          "at({}) is {}, but {} gives {}",
          k,
          value,
          declared,
          expected);
    }
  }

  /** Σ k·η(k) is finite if η falls faster than some power above 2, and not if slower than k⁻². */
  private static void requireSummability(Rule rule, ToleranceSchedule schedule, boolean declared) {
    double power = schedule.polynomialExponent().orElseGet(() -> powerOfTail(rule, schedule));
    // A measured power a little above 2 may come from a logarithm, and then decides nothing.
    double surely = schedule.polynomialExponent().isPresent() ? 2 : 2.25;
    rule.require(
        declared ? power > 2 : power <= surely,
        "summable() is {}, but the values fall as k to the power -{}, and the sum of k times them is finite just for powers beyond -2",
        declared,
        power);
  }

  private static double powerOfTail(Rule rule, ToleranceSchedule schedule) {
    double last = at(rule, schedule, 1 << 30);
    if (last <= Double.MIN_NORMAL || schedule.geometricRatio().orElse(1) < 1) {
      return Double.POSITIVE_INFINITY;
    }
    double power = Math.log(at(rule, schedule, 1 << 24) / last) / Math.log(1 << 6);
    return Math.rint(power * 1e4) / 1e4; // so that 1/(k + 1)² and its like count as the power 2
  }

  private static double at(Rule rule, ToleranceSchedule schedule, int k) {
    return rule.attempt(() -> schedule.at(k), "at({})", k);
  }

  /** Sparse ones come in neighbouring pairs, and reach where k·k and k + 1 overflow. */
  private static int[] iterations() {
    IntStream sparse =
        IntStream.iterate(
            DENSE, k -> k < Integer.MAX_VALUE, k -> (int) Math.min(Integer.MAX_VALUE, 1.1 * k));
    return IntStream.concat(
            IntStream.range(1, DENSE),
            IntStream.concat(sparse, IntStream.of(Integer.MAX_VALUE - 1))
                .flatMap(k -> IntStream.of(k, k + 1)))
        .toArray();
  }
}
