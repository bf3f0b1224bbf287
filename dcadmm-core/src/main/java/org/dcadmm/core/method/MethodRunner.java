package org.dcadmm.core.method;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Progress;
import org.dcadmm.core.internal.method.MethodRun;
import org.dcadmm.core.internal.method.MethodSetup;

/**
 * Runs methods on one problem and network, from x = 0 and on the calling thread. Rounds and numbers
 * are counted by the code that counts the {@link org.dcadmm.core.Solver}'s. Immutable.
 *
 * <pre>{@code
 * Method method = Plugins.discover().create(MethodProvider.class, "push-pull:step=0.005");
 * MethodRunner.Outcome outcome = MethodRunner.on(problem, network).run(method, 1000);
 * }</pre>
 */
public final class MethodRunner {
  private final MethodSetup setup;
  private final Consumer<Progress> listener;
  private final BooleanSupplier cancelled;

  /** Why a run ended. Methods have no stopping test, so none of these says that it is solved. */
  public enum End {
    /** The rounds ran out. */
    MAX_ROUNDS,
    /** The caller ended it, or its thread was interrupted. */
    STOPPED,
    /** An estimate grew beyond 1e100 or was NaN. */
    DIVERGED
  }

  /** How a run ended, and what it cost. The framework implements this. */
  public interface Outcome {
    /** Returns why it ended. */
    End end();

    /** Returns the iterations that every agent completed. */
    int iterations();

    /** Returns the rounds of communication. */
    long rounds();

    /** Returns the numbers sent, over all links. */
    long numbersSent();

    /** Returns the bits of those numbers. */
    default long bitsSent() {
      return Double.SIZE * numbersSent();
    }

    /** Returns the mean of the agents' last estimates, which need not be finite if it diverged. */
    double[] x();
  }

  private MethodRunner(MethodSetup setup, Consumer<Progress> listener, BooleanSupplier cancelled) {
    this.setup = setup;
    this.listener = listener;
    this.cancelled = cancelled;
  }

  /**
   * Seats the agents as {@link org.dcadmm.core.Solver#solve} does.
   *
   * @throws InvalidInputException if the network does not fit or is not strongly connected, or the
   *     problem has couplings, private variables or agents that use only some variables
   */
  public static MethodRunner on(Problem problem, Network network) {
    return new MethodRunner(new MethodSetup(problem, network), progress -> {}, () -> false);
  }

  /** Adds a listener, called after every iteration. */
  public MethodRunner withListener(Consumer<Progress> more) {
    return new MethodRunner(setup, listener.andThen(more), cancelled);
  }

  /** Ends a run as {@link End#STOPPED} once {@code when} is true. It is asked every round. */
  public MethodRunner withCancellation(BooleanSupplier when) {
    return new MethodRunner(setup, listener, when);
  }

  /**
   * Runs a method for at most so many rounds.
   *
   * @throws InvalidInputException if the method refuses the problem, with its reason
   * @throws org.dcadmm.core.SolveException if a peer or a plug-in throws
   */
  public Outcome run(Method method, long rounds) {
    Optional<String> refusal = method.refusal(setup.problem, setup.network);
    if (refusal.isPresent()) {
      throw new InvalidInputException(
          "'" + method.name() + "' cannot be used. " + refusal.get() + " Choose another method.");
    }
    if (rounds < 1) {
      throw new InvalidInputException("The budget is " + rounds + " rounds. Give at least one.");
    }
    return new MethodRun(setup, method, listener, cancelled).run(rounds);
  }
}
