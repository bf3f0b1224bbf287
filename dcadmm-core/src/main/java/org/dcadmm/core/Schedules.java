package org.dcadmm.core;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.ToleranceSchedule;

/** The tolerance schedules of the {@code paper} profile. */
public final class Schedules {
  private Schedules() {}

  /** Returns η(k) = value, which reaches only a neighbourhood of the answer. */
  public static ToleranceSchedule constant(double value) {
    requirePositive("constant", value);
    return new Formula("constant", value, false, k -> value);
  }

  /** Returns η(k) = k^−exponent. Convergence is proved for exponents above 2. */
  public static ToleranceSchedule polynomial(double exponent) {
    requirePositive("polynomial", exponent);
    return new Formula("polynomial", exponent, exponent > 2, k -> StrictMath.pow(k, -exponent));
  }

  /** Returns η(k) = ratio^k. */
  public static ToleranceSchedule geometric(double ratio) {
    requireFraction("geometric", ratio);
    return new Formula("geometric", ratio, true, k -> StrictMath.pow(ratio, k));
  }

  /** Returns η(k) = ratio^k / k!. */
  public static ToleranceSchedule factorial(double ratio) {
    requireFraction("factorial", ratio);
    return new Formula("factorial", ratio, true, k -> powerOverFactorial(ratio, k));
  }

  private static double powerOverFactorial(double ratio, int k) {
    double value = 1;
    for (int i = 1; i <= k && value > 0; i++) {
      value *= ratio / i;
    }
    return value;
  }

  private static void requirePositive(String kind, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InvalidInputException(
          "The " + kind + " schedule was given " + value + ". Give a positive, finite number.");
    }
  }

  private static void requireFraction(String kind, double ratio) {
    if (!(ratio > 0 && ratio < 1)) {
      throw new InvalidInputException(
          "The "
              + kind
              + " schedule was given the ratio "
              + ratio
              + ". Give one strictly between 0 and 1, so that tolerances fall.");
    }
  }

  private record Formula(String kind, double parameter, boolean sums, IntToDoubleFunction formula)
      implements ToleranceSchedule {
    @Override
    public double at(int k) {
      if (k < 1) {
        throw new IllegalArgumentException("Iterations count from 1, but k is " + k + ".");
      }
      return Math.max(Double.MIN_NORMAL, formula.applyAsDouble(k));
    }

    @Override
    public Optional<Boolean> summable() {
      return Optional.of(sums);
    }

    @Override
    public OptionalDouble polynomialExponent() {
      return kind.equals("polynomial") ? OptionalDouble.of(parameter) : OptionalDouble.empty();
    }

    @Override
    public OptionalDouble geometricRatio() {
      return kind.equals("geometric") ? OptionalDouble.of(parameter) : OptionalDouble.empty();
    }

    @Override
    public String name() {
      return kind + ":" + parameter;
    }
  }
}
