package org.dcadmm.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.testkit.Contracts.assertRejects;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.dcadmm.api.ToleranceSchedule;
import org.junit.jupiter.api.Test;

class ToleranceScheduleContractTest {
  private static final OptionalDouble NONE = OptionalDouble.empty();

  @Test
  void acceptsTrueWordsOnSummability() {
    List<ToleranceSchedule> sound =
        List.of(
            summable(true, k -> 5 * Math.pow(k, -2.01)),
            summable(true, k -> Math.pow(k * Math.log(k + 1.0), -2)),
            summable(false, k -> Math.pow(k, -2) / Math.log(k + 1.0)),
            summable(false, k -> Math.pow(k + 1.0, -2)),
            summable(true, k -> Math.max(Double.MIN_NORMAL, Math.exp(-Math.sqrt(k)))));
    sound.forEach(
        schedule -> assertThat(Contracts.failures(Contracts.ofSchedule(() -> schedule))).isEmpty());
  }

  @Test
  void rejectsUnderflowAndIntegerOverflow() {
    rejects("T1", "at(1023)", k -> Math.pow(0.5, k));
    rejects("T1", "at(2147483647)", k -> 1.0 / (k + 1));
  }

  @Test
  void rejectsARise() {
    rejects("T2", "at(1000) is 1.0", k -> 1.0 / (1 + k % 1000));
  }

  @Test
  void rejectsHiddenState() {
    AtomicInteger calls = new AtomicInteger();
    rejects("T3", "called again", k -> 1.0 / calls.incrementAndGet());
    AtomicInteger instances = new AtomicInteger();
    Supplier<ToleranceSchedule> each =
        () -> {
          double first = instances.incrementAndGet();
          return k -> first / k;
        };
    assertRejects(Contracts.ofSchedule(each), "T3", "another instance");
  }

  @Test
  void rejectsFalseDeclarations() {
    rejects("T4", "summable() is true", summable(true, k -> Math.pow(k, -2)));
    rejects("T4", "summable() is true", summable(true, k -> Math.pow(0.5, k) + 1e-12));
    rejects("T4", "summable() is false", summable(false, k -> Math.pow(k, -3)));
    rejects(
        "T4",
        "the exponent 3.0",
        new Declaring(k -> 2 * Math.pow(k, -3), Optional.empty(), OptionalDouble.of(3), NONE));
    rejects(
        "T4",
        "the ratio 0.5",
        new Declaring(k -> Math.pow(0.5, k - 1), Optional.empty(), NONE, OptionalDouble.of(0.5)));
  }

  private static void rejects(String rule, String words, ToleranceSchedule broken) {
    assertRejects(Contracts.ofSchedule(() -> broken), rule, words);
  }

  private static ToleranceSchedule summable(boolean declared, ToleranceSchedule values) {
    return new Declaring(values, Optional.of(declared), NONE, NONE);
  }

  private record Declaring(
      ToleranceSchedule values,
      Optional<Boolean> summable,
      OptionalDouble polynomialExponent,
      OptionalDouble geometricRatio)
      implements ToleranceSchedule {
    @Override
    public double at(int k) {
      return values.at(k);
    }
  }
}
