package org.dcadmm.core.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.engine.Halt;
import org.jspecify.annotations.Nullable;

/**
 * One agent's problem as smooth(x) + Σ φ_b(M_b x), with its 1/n of whatever is shared.
 *
 * <p>Shared terms in one variable each can instead be kept whole in {@link #common}, to be applied
 * to the network's average. Zeros and bounds are then exact.
 */
public final class LocalModel {
  /** The most variables for which dense p × p matrices are formed unasked. */
  public static final int SMALL = 256;

  public final String name;
  public final int dimension;
  public final int agents;
  public final SmoothCost smooth;
  public final Separable common;

  /** The agent's linear rows, which are also the first of its blocks. */
  public final IntervalBlock rows;

  public final List<Block> blocks = new ArrayList<>();

  /** Every term of the cost, with the share of it that this agent counts. */
  public final List<Share> costs = new ArrayList<>();

  private final Problem problem;
  private final boolean splitsRows;
  private final Separable own;
  private final List<Block> copies = new ArrayList<>();
  private @Nullable List<String> names;
  private boolean couplesVariables;

  /** A term, and the share of it that one agent counts. */
  public record Share(Objective term, double share) {}

  /** Sorts an agent's terms. Of the problem it reads only the shared part and the names. */
  public LocalModel(Problem problem, Agent agent, int agents, boolean keepCommon) {
    this.problem = problem;
    this.splitsRows = keepCommon;
    this.name = agent.name();
    this.dimension = problem.dimension();
    this.agents = agents;
    smooth = new SmoothCost(dimension);
    common = new Separable(dimension);
    own = new Separable(dimension);
    rows = IntervalBlock.stacking(dimension, agent.rows());
    for (Objective term : agent.objectives()) {
      costs.add(new Share(term, 1));
      addTerm(term, 1);
    }
    couplesVariables = hasCrossTerms();
    for (Objective term : problem.sharedObjectives()) {
      costs.add(new Share(term, 1.0 / agents));
      if (!keepCommon || !addToCommon(term)) {
        addTerm(term, 1.0 / agents);
      }
    }
    addSets(problem.sharedSets(), keepCommon ? common : own, true);
    addSets(agent.sets(), own, false);
    blocks.add(rows);
    blocks.addAll(copies);
    if (!own.isEmpty()) {
      blocks.add(own.asBlock(this::variableName, !keepCommon && agent.sets().isEmpty()));
    }
  }

  /** Returns whether a private cost ties variables together, as a fit to data does. */
  public boolean couplesVariables() {
    return couplesVariables;
  }

  /** Returns this agent's part of the cost at x. */
  public double cost(double[] x) {
    double sum = 0;
    for (Share cost : costs) {
      sum += cost.share * cost.term.value(x);
    }
    if (Double.isNaN(sum) && Vectors.isFinite(x)) {
      throw new Halt(Status.NUMERICAL_ERROR, "an objective returned NaN.");
    }
    return sum;
  }

  public String variableName(int j) {
    if (names == null) {
      names = problem.names();
    }
    return names.get(j);
  }

  private void addTerm(Objective term, double share) {
    Optional<QuadraticForm> form = term.quadratic();
    if (form.isPresent()) {
      smooth.add(form.get(), share);
    } else if (term.l1Weights().isPresent()) {
      own.addSlopes(share, term.l1Weights().get());
    } else if (term.gradient().isPresent()
        && !(splitsRows && term.rowSum().filter(LossBlock::isMostlyStraight).isPresent())) {
      smooth.add(term, share);
    } else if (term.rowSum().isPresent()) {
      copies.add(new LossBlock(term.rowSum().get(), share));
    } else {
      copies.add(VectorBlock.of(term, share));
    }
  }

  private boolean addToCommon(Objective term) {
    Optional<QuadraticForm> form = term.quadratic();
    if (form.isPresent()) {
      smooth.add(common.takeUncoupled(form.get()), 1.0 / agents);
      return true;
    }
    term.l1Weights().ifPresent(weights -> common.addSlopes(1, weights));
    return term.l1Weights().isPresent();
  }

  private void addSets(List<ConstraintSet> sets, Separable boxes, boolean shared) {
    for (int s = 0; s < sets.size(); s++) {
      ConstraintSet set = sets.get(s);
      if (!set.bounds().map(boxes::narrow).orElse(false)) {
        copies.add(VectorBlock.of(set, "set " + (s + 1), shared));
      }
    }
  }

  private boolean hasCrossTerms() {
    boolean[] found = {
      !smooth.isQuadratic() || copies.stream().anyMatch(LossBlock.class::isInstance)
    };
    for (SmoothCost.Form form : smooth.forms()) {
      Matrices.forEach(form.matrix(), (row, column, value) -> found[0] |= row != column);
    }
    return found[0];
  }
}
