package org.dcadmm.core.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * One agent's problem as a splitting method takes it: smooth(x) + Σ φ_b(M_b x), and the couplings.
 *
 * <p>Terms in one variable each can instead be kept in {@link #separable}, to be applied to the
 * estimate itself, so that its zeros and bounds are exact. For a variable of the interface these
 * are the shared terms, whole. For a private one they are its l1 terms and bounds.
 */
public final class LocalModel {
  /** The most variables for which dense p × p matrices are formed unasked. */
  public static final int SMALL = 256;

  public final Subproblem problem;
  public final int dimension;
  public final int shared;
  public final int agents;
  public final SmoothCost smooth;
  public final Separable separable;

  /** The agent's linear rows, which are also the first of its blocks. */
  public final IntervalBlock rows;

  public final List<Block> blocks = new ArrayList<>();
  public final CouplingBlock couplings;

  private final boolean keepsSeparable;
  private final Separable own;
  private final List<Block> copies = new ArrayList<>();

  /** For each block that stands for constraints, the one that a row's multiplier belongs to. */
  private final Map<Block, Source> sources = new LinkedHashMap<>();

  /** The constraint of each block that holds an image, whose multipliers are that one's normal. */
  private final Map<Block, Integer> images = new LinkedHashMap<>();

  /** The block of each term that has one, by the term's place. */
  private final Map<Integer, Block> termBlocks = new TreeMap<>();

  private final boolean couplesVariables;

  private interface Source {
    int constraint(int variable, double multiplier);
  }

  public LocalModel(Subproblem problem, boolean keepsSeparable) {
    this.problem = problem;
    this.keepsSeparable = keepsSeparable;
    dimension = problem.dimension();
    shared = problem.shape().shared();
    agents = problem.shape().agents();
    smooth = new SmoothCost(dimension);
    separable = new Separable(dimension);
    own = new Separable(dimension);
    rows = IntervalBlock.stacking(dimension, problem.rows());
    couplings = CouplingBlock.of(problem);
    addTerms(false);
    couplesVariables = hasCrossTerms();
    addTerms(true);
    IntStream.range(0, problem.constraints().size()).forEach(this::addConstraint);
    blocks.add(rows);
    blocks.addAll(copies);
    if (!own.isEmpty()) {
      boolean allShared =
          !keepsSeparable && problem.constraints().stream().allMatch(Constraint::shared);
      IntervalBlock bounds = own.asBlock(own.nonsmoothVariables(), this::boundName, allShared);
      blocks.add(bounds);
      sources.put(bounds, own::source);
    }
  }

  /** Returns whether an agent's own cost ties variables together, as a fit to data does. */
  public boolean couplesVariables() {
    return couplesVariables;
  }

  /** Returns the separable terms of the private variables as a block, with a row for each. */
  public IntervalBlock privateBlock() {
    return separable.asBlock(IntStream.range(shared, dimension).toArray(), this::boundName, false);
  }

  public String boundName(int j) {
    return "bound on " + problem.variableName(j);
  }

  /**
   * Returns the blocks' multipliers in the form that all methods share.
   *
   * @param gradient the Lagrangian's at x over all agents, without the separable terms
   */
  public PrimalDual solution(double[] x, double[] gradient) {
    Stream<double[]> normals =
        blocks.stream()
            .map(
                block ->
                    block instanceof IntervalBlock bounds && sources.containsKey(block)
                        ? bounds.normals()
                        : block.multiplier);
    PrimalDual solution =
        multipliers(
            x, Stream.concat(normals, Stream.of(couplings.prices)).toArray(double[][]::new));
    for (int j = 0; j < dimension; j++) {
      double normal = separable.boundMultiplier(j, x[j], gradient[j]);
      if (Math.abs(normal) > 0) {
        solution.sets()[separable.source(j, normal)][j] += normal / (j < shared ? agents : 1);
      }
    }
    termBlocks.forEach(
        (t, block) ->
            solution
                .terms()
                .put(
                    t,
                    new Subgradient(
                        block instanceof LossBlock
                            ? Subgradient.Form.ROWS
                            : Subgradient.Form.VECTOR,
                        block.multiplier.clone())));
    return solution;
  }

  /** Returns the reverse of {@link #weights}, at a point. */
  public PrimalDual multipliers(double[] x, double[][] weights) {
    PrimalDual solution = PrimalDual.at(problem, x.clone());
    Vectors.copy(weights[0], solution.rows());
    Vectors.copy(weights[blocks.size()], solution.couplings());
    for (int b = 0; b < blocks.size(); b++) {
      double[] normal = weights[b];
      Source source = sources.get(blocks.get(b));
      Integer image = images.get(blocks.get(b));
      if (image != null) {
        Vectors.copy(normal, solution.sets()[image]);
      } else if (source != null) {
        Matrices.forEach(
            blocks.get(b).map,
            (r, j, one) -> {
              if (normal[r] != 0) {
                solution.sets()[source.constraint(j, normal[r])][j] += normal[r];
              }
            });
      }
    }
    return solution;
  }

  /**
   * Returns the multipliers of a solution's constraints for each block, and last for the couplings.
   */
  public double[][] weights(PrimalDual solution) {
    double[][] weights = new double[blocks.size() + 1][];
    for (int b = 0; b < blocks.size(); b++) {
      double[] own = new double[blocks.get(b).size()];
      Source source = sources.get(blocks.get(b));
      double[][] sets = solution.sets();
      Integer image = images.get(blocks.get(b));
      if (image != null && sets.length > 0) {
        Vectors.copy(sets[image], own);
      } else if (source != null && sets.length > 0) {
        Matrices.forEach(
            blocks.get(b).map,
            (r, j, one) ->
                own[r] =
                    Math.max(0, sets[source.constraint(j, 1)][j])
                        + Math.min(0, sets[source.constraint(j, -1)][j]));
      }
      weights[b] = b == 0 ? solution.rows() : own;
    }
    weights[blocks.size()] = solution.couplings();
    return weights;
  }

  /** Gives the blocks the multipliers of a solution. A loss gets a subgradient near its point. */
  public void load(PrimalDual solution) {
    double[][] weights = weights(solution);
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      double[] value = Matrices.times(block.map, solution.x());
      double[] normal = weights[b];
      block.settle(value, Vectors.filled(value.length, 1e8 / (1 + Vectors.maxAbs(value))));
      if (block instanceof IntervalBlock || block.constrains()) {
        Arrays.setAll(
            block.multiplier,
            r ->
                normal[r]
                    + (block instanceof IntervalBlock l1
                        ? l1.slope(r) * Math.signum(value[r])
                        : 0));
      }
    }
    Vectors.copy(solution.couplings(), couplings.prices);
    Vectors.copy(couplings.pick(couplings.prices), couplings.multiplier);
  }

  private void addTerms(boolean ofSharedPart) {
    IntStream.range(0, problem.terms().size())
        .filter(t -> problem.terms().get(t).shared() == ofSharedPart)
        .forEach(this::addTerm);
  }

  private void addTerm(int index) {
    Term term = problem.terms().get(index);
    Objective f = term.objective();
    boolean whole = keepsSeparable && term.shared();
    Optional<QuadraticForm> form = term.quadratic();
    if (form.isPresent()) {
      smooth.add(whole ? separable.takeUncoupled(form.get()) : form.get(), term.share());
    } else if (f.l1Weights().isPresent()) {
      double[] weights = f.l1Weights().get();
      term.selection()
          .forEach(
              (k, j) ->
                  holder(j, term.shared()).addSlope(j, (whole ? 1 : term.share()) * weights[k]));
    } else if (f.gradient().isPresent() && !isBetterSplit(term)) {
      smooth.add(term);
    } else {
      Block block =
          f.rowSum().isPresent()
              ? new LossBlock(f.rowSum().get(), term.selection(), term.share())
              : VectorBlock.of(term);
      copies.add(block);
      termBlocks.put(index, block);
    }
  }

  /**
   * A prox never leaves the domain, and does not trust a Hessian that is zero nearly everywhere.
   */
  private boolean isBetterSplit(Term term) {
    Objective f = term.objective();
    return term.hasDomain()
        ? f.rowSum().isPresent() || term.proximable().isPresent()
        : keepsSeparable && f.rowSum().filter(LossBlock::isMostlyStraight).isPresent();
  }

  private Separable holder(int j, boolean ofSharedPart) {
    return keepsSeparable && (ofSharedPart || j >= shared) ? separable : own;
  }

  /**
   * A box that clashes with earlier ones gets a block of its own, so that a certificate shows it.
   */
  private void addConstraint(int index) {
    Constraint constraint = problem.constraints().get(index);
    Optional<ConstraintSet.Bounds> bounds = constraint.set().bounds();
    Block block;
    if (bounds.isEmpty()) {
      block = VectorBlock.of(constraint);
    } else {
      ConstraintSet.Bounds box = bounds.get();
      boolean[] meets = {true};
      constraint
          .selection()
          .forEach(
              (k, j) ->
                  meets[0] &= holder(j, constraint.shared()).meets(j, box.lower(k), box.upper(k)));
      Separable apart = meets[0] ? own : new Separable(dimension);
      constraint
          .selection()
          .forEach(
              (k, j) ->
                  (meets[0] ? holder(j, constraint.shared()) : apart)
                      .narrow(j, box.lower(k), box.upper(k), index));
      if (meets[0]) {
        return;
      }
      block =
          apart.asBlock(
              IntStream.range(0, dimension).toArray(), this::boundName, constraint.shared());
    }
    copies.add(block);
    if (constraint.isImage()) {
      images.put(block, index);
    } else {
      sources.put(block, (j, multiplier) -> index);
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
