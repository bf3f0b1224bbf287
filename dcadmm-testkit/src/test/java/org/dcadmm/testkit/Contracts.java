package org.dcadmm.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ToleranceSchedule;
import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;

/** Runs contracts on given plug-ins, as JUnit would run a subclass. */
final class Contracts {
  private Contracts() {}

  static ObjectiveContract of(Supplier<Objective> objective) {
    return new ObjectiveContract() {
      @Override
      protected Objective objective() {
        return objective.get();
      }
    };
  }

  static ConstraintSetContract of(ConstraintSet set, ToDoubleFunction<double[]> violation) {
    return new ConstraintSetContract() {
      @Override
      protected ConstraintSet set() {
        return set;
      }

      @Override
      protected double violation(double[] x) {
        return violation.applyAsDouble(x);
      }
    };
  }

  static ConsensusStrategyContract ofStrategy(ConsensusStrategy strategy) {
    return new ConsensusStrategyContract() {
      @Override
      protected ConsensusStrategy strategy() {
        return strategy;
      }
    };
  }

  static ToleranceScheduleContract ofSchedule(Supplier<ToleranceSchedule> schedule) {
    return new ToleranceScheduleContract() {
      @Override
      protected ToleranceSchedule schedule() {
        return schedule.get();
      }
    };
  }

  /** Returns the messages of all the rules that fail. */
  static List<String> failures(Object contract) {
    return rules(contract.getClass()).flatMap(rule -> failure(contract, rule).stream()).toList();
  }

  /** Requires a rule's own test to fail in its name, with the given words. */
  static void assertRejects(Object contract, String rule, String words) {
    Method test =
        rules(contract.getClass()).filter(m -> id(m).equals(rule)).findFirst().orElseThrow();
    assertThat(failure(contract, test).orElse("It passed."))
        .startsWith(rule + ": ")
        .contains(words);
  }

  static Stream<Method> rules(Class<?> contract) {
    return Arrays.stream(contract.getMethods())
        .filter(method -> method.isAnnotationPresent(Test.class))
        .sorted(Comparator.comparingInt(method -> Integer.parseInt(id(method).substring(1))));
  }

  static String id(Method rule) {
    return rule.getName().substring(0, rule.getName().indexOf('_')).toUpperCase(Locale.ROOT);
  }

  private static Optional<String> failure(Object contract, Method rule) {
    try {
      rule.invoke(contract);
      return Optional.empty();
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof AssertionError failure) {
        return Optional.of(failure.getMessage());
      } else if (e.getCause() instanceof TestAbortedException) {
        return Optional.empty();
      }
      throw new IllegalStateException(e.getCause());
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
