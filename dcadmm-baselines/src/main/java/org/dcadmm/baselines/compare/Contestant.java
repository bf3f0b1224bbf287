package org.dcadmm.baselines.compare;

import java.util.function.Consumer;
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
interface Contestant {
  /** Returns the method with its parameters. */
  String setting();

  /** Runs on one thread until the rounds are spent or the observer has seen enough. */
  Ending run(long rounds, Observer observer);

  static Contestant of(MethodRunner runner, Method method) {
    return new Contestant() {
      @Override
      public String setting() {
        return method.name();
      }

      @Override
      public Ending run(long rounds, Observer observer) {
        End end =
            runner
                .withListener(observer)
                .withCancellation(observer::hasSeenEnough)
                .run(method, rounds)
                .end();
        return end == End.DIVERGED ? Ending.DIVERGED : Ending.MAX_ROUNDS;
      }
    };
  }

  static Contestant of(
      Problem problem, Network network, String setting, Settings settings, Consumer<Result> ended) {
    Solver solver = Solver.with(settings.withThreads(1).withMaxIterations(Integer.MAX_VALUE));
    return new Contestant() {
      @Override
      public String setting() {
        return setting;
      }

      @Override
      public Ending run(long rounds, Observer observer) {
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
              result.method() == Profile.NEWTON ? Ending.STALLED : Ending.DIVERGED;
          case NO_CONSENSUS -> Ending.NO_CONSENSUS;
          default -> Ending.MAX_ROUNDS;
        };
      }
    };
  }
}
