package org.dcadmm.baselines.compare;

import java.util.List;
import java.util.Optional;

/** One run of a {@link Comparison}: a method at one setting of its parameters. */
public sealed interface MethodResult permits MeasuredMethod {
  /** The first solution residual whose cost is tabled. */
  double COARSE = 1e-4;

  /** The second, which the step search aims at. */
  double FINE = 1e-8;

  /** Returns the name of the profile, the method or the strategy. */
  String method();

  /** Returns the method with its parameters, such as {@code fdgd:step=0.002}. */
  String setting();

  /** Returns where the parameters came from. */
  Choice choice();

  /** Returns why the run ended. */
  Termination termination();

  /** Returns the convergence history. */
  List<Iteration> history();

  /** Returns the first iteration from which the solution residual stays at or below a level. */
  Optional<Iteration> reaching(double level);

  /** Returns the last solution residual: infinite if the run diverged, 1 if it never iterated. */
  double lastResidual();

  /** Returns the cost at the mean of the last estimates. */
  double objective();

  /** Returns how far that is from the optimum's, relative to the optimum's unless it is zero. */
  double objectiveError();

  /** Where a run's parameters came from. */
  enum Choice {
    /** The method takes none. */
    AUTOMATIC,
    /** They are its defaults, which for the paper's methods are those of Table I. */
    DEFAULT,
    /** The step search found them. */
    TUNED,
    /** The user gave them. */
    GIVEN
  }

  /** Why a run ended. */
  enum Termination {
    /** The solution residual stayed below 1e-12. */
    CONVERGED,
    /** The solver's own stopping test passed, at a solution residual above that. */
    SOLVED,
    /** The rounds ran out. */
    MAX_ROUNDS,
    /** The residual passed 1e12, or a number overflowed. */
    DIVERGED,
    /** An average did not end. */
    NO_CONSENSUS,
    /** Newton steps, or a candidate of the step search, had stopped improving. */
    STALLED,
    /** A candidate of the step search had used more rounds than the best so far. */
    BEATEN,
    /** The user stopped it. */
    INTERRUPTED
  }

  /** The costs so far and the residuals, after one iteration. */
  sealed interface Iteration permits MeasuredIteration {
    /** Returns which iteration it is. */
    int number();

    /** Returns the rounds of communication. */
    long rounds();

    /** Returns the numbers sent on all links. */
    long numbersSent();

    /** Returns the bits of those numbers. */
    default long bitsSent() {
      return Double.SIZE * numbersSent();
    }

    /** Returns the processor time, without that of measuring. */
    double cpuSeconds();

    /** Returns Σ‖x_i − x*‖² over its value at the start, for the agents' local points x_i. */
    double solutionResidual();

    /** Returns the same for the agents' estimates, which differ only in DC-DistADMM. */
    double estimateResidual();

    /** Returns the root of Σ‖x_i − mean‖². */
    double consensusResidual();

    /** Returns the length of all agents' violations of their linear rows; NaN without rows. */
    double equalityResidual();
  }
}
