package org.dcadmm.baselines.compare;

import java.util.function.Consumer;
import org.dcadmm.baselines.compare.MethodResult.Termination;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.core.method.Method;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.core.method.MethodRunner.End;

/** DC-DistADMM or a rival, with all its parameters chosen. */
interface ConfiguredMethod {
  /** Returns the method with its parameters. */
  String setting();

  /** Runs on one thread until the rounds are spent or the observer has seen enough. */
  Termination run(long rounds, Observer observer);

  static ConfiguredMethod of(MethodRunner runner, Method method) {
    return new ConfiguredMethod() {
      @Override
      public String setting() {
        return method.name();
      }

      @Override
      public Termination run(long rounds, Observer observer) {
        End end =
            runner
                .withListener(observer)
                .withCancellation(observer::hasSeenEnough)
                .run(method, rounds)
                .end();
        return end == End.DIVERGED ? Termination.DIVERGED : Termination.MAX_ROUNDS;
      }
    };
  }

  static ConfiguredMethod of(
      Problem problem, Network network, String setting, Settings settings, Consumer<Result> ended) {
    Solver solver = Solver.with(settings.withThreads(1).withMaxIterations(Integer.MAX_VALUE));
    return new ConfiguredMethod() {
      @Override
      public String setting() {
        return setting;
      }

      @Override
      public Termination run(long rounds, Observer observer) {
        Result result =
            solver
                .withListener(observer)
                .withCancellation(observer::hasSeenEnough)
                .solve(problem, network);
        if (result.status() == Status.SOLVED) {
          observer.accept(result);
        }
        ended.accept(result);
        return switch (result.status()) {
          case NUMERICAL_ERROR ->
              result.method() == Profile.NEWTON ? Termination.STALLED : Termination.DIVERGED;
          case NO_CONSENSUS -> Termination.NO_CONSENSUS;
          default -> Termination.MAX_ROUNDS;
        };
      }
    };
  }
}
