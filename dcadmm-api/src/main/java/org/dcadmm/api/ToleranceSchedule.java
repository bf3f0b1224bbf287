package org.dcadmm.api;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The accuracy η(k) asked of consensus in iteration k of Algorithm 2 (Khatana and Salapaka).
 *
 * <ul>
 *   <li>T1: values are positive and finite; {@link Double#MIN_NORMAL} stands for anything smaller.
 *   <li>T2: values never increase.
 *   <li>T3: the value depends on k alone, so agents agree on it without messages.
 *   <li>T4: what the schedule declares about its decay is true.
 * </ul>
 */
@FunctionalInterface
public interface ToleranceSchedule {
  /** Returns η(k), for k counted from 1. */
  double at(int k);

  /** Returns whether Σ k·η(k) is finite, as the convergence theorem needs; empty if unknown. */
  default Optional<Boolean> summable() {
    return Optional.empty();
  }

  /** Returns e, if η(k) = k^−e. */
  default OptionalDouble polynomialExponent() {
    return OptionalDouble.empty();
  }

  /** Returns ρ, if η(k) = ρ^k. */
  default OptionalDouble geometricRatio() {
    return OptionalDouble.empty();
  }

  /** Returns the name, with any parameters, that results record. */
  default String name() {
    return getClass().getName();
  }
}
