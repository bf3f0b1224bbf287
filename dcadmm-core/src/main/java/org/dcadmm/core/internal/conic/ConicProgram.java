package org.dcadmm.core.internal.conic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Constraint;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.Selection;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.model.Term;

/**
 * One agent's problem as the interior-point method takes it: a smooth cost, bounds, two-sided rows,
 * cones, and its part in the couplings, which are equalities here.
 *
 * <p>Its variables are the agent's own, and then auxiliary ones. Each shared term and set is held
 * by agent 0 alone, and so are the slacks of the couplings' inequalities.
 */
public final class ConicProgram {
  /** The source of a row or a bound that stands for no set or term of the user's. */
  static final int NO_SOURCE = -1;

  public final Subproblem problem;
  public final int size;
  public final int shared;

  /** The constant part of the Hessian, with both triangles. */
  public Matrix hessian;

  /** The part of the cost that is given as ½xᵀPx + qᵀx + r. */
  Matrix quadratic;

  public final double[] linear;
  double constant;

  /** The terms whose values and gradients are asked of them, and those with a varying Hessian. */
  final List<Term> smooth = new ArrayList<>();

  public final List<Term> curved = new ArrayList<>();

  /** The user's rows come first. */
  public Matrix rows;

  /**
   * The ends of each variable, and then of each row, with their sources: the place of a set among
   * the constraints or, counting on from those, of a term.
   */
  public final double[] lower;

  public final double[] upper;
  final int[] lowerSource;
  final int[] upperSource;

  public Matrix couplings;
  public final double[] couplingEnds;

  /** The variable that is each coupling row's slack at this agent, or −1. */
  public final int[] couplingSlacks;

  final List<ConeConstraint> cones = new ArrayList<>();

  /** The source of each cone, and what a unit of its rows is in the user's units. */
  final List<Integer> coneSources = new ArrayList<>();

  final List<Double> coneUnits = new ArrayList<>();

  /** Where each conic form lies in the program, by its source. */
  final Map<Integer, FormLayout> forms = new TreeMap<>();

  /** The variables at whose zero some term has a kink. */
  public final BitSet kinks = new BitSet();

  /** What a unit of each variable, row and coupling row is in the user's units. */
  public final double[] units;

  public final double[] rowUnits;
  public final double[] couplingUnits;

  private final Matrix.Builder hessianEntries;
  private final Matrix.Builder quadraticEntries;
  private final List<Rows> blocks = new ArrayList<>();
  private final List<Integer> blockSources = new ArrayList<>();
  private final double[][] bounds;
  private final int[][] boundSources;
  private int used;
  private int rowCount;

  /**
   * A form's auxiliary variables, rows and cones.
   *
   * @param rows for each of the form's rows, the program's, or −1 if it is empty or became a bound
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record FormLayout(
      int firstAuxiliary, int auxiliaries, int[] rows, int firstCone, int endOfCones) {}

  public ConicProgram(Subproblem problem) {
    this.problem = problem;
    shared = problem.shape().shared();
    used = problem.dimension();
    boolean holder = problem.isHolder();
    List<Term> terms = problem.terms().stream().filter(term -> holder || !term.shared()).toList();
    double[] couplingLower = problem.shape().couplingLower();
    double[] couplingUpper = problem.shape().couplingUpper();
    int slacks =
        holder
            ? (int)
                IntStream.range(0, couplingLower.length)
                    .filter(r -> couplingLower[r] < couplingUpper[r])
                    .count()
            : 0;
    size =
        used
            + slacks
            + terms.stream().mapToInt(ConicProgram::auxiliaries).sum()
            + problem.constraints().stream()
                .mapToInt(
                    one ->
                        formOf(one).map(form -> form.columns() - one.selection().size()).orElse(0))
                .sum();
    linear = new double[size];
    hessianEntries = Matrix.builder(size, size);
    quadraticEntries = Matrix.builder(size, size);
    bounds =
        new double[][] {
          Vectors.filled(size, Double.NEGATIVE_INFINITY),
          Vectors.filled(size, Double.POSITIVE_INFINITY)
        };
    boundSources = new int[2][size];
    Selection own = new Selection(IntStream.range(0, used).toArray(), size);
    problem
        .rows()
        .forEach(
            block -> addRows(own.columns(block.matrix()), block::lower, block::upper, NO_SOURCE));
    IntStream.range(0, problem.terms().size())
        .filter(t -> holder || !problem.terms().get(t).shared())
        .forEach(this::addTerm);
    IntStream.range(0, problem.constraints().size()).forEach(this::addConstraint);

    Matrix.Builder parts = Matrix.builder(couplingLower.length, size);
    Matrices.forEach(problem.contributions(), parts::add);
    couplingEnds = new double[couplingLower.length];
    couplingSlacks = new int[couplingLower.length];
    for (int r = 0; r < couplingLower.length; r++) {
      couplingSlacks[r] = holder && couplingLower[r] < couplingUpper[r] ? used++ : -1;
      if (couplingSlacks[r] >= 0) {
        parts.add(r, couplingSlacks[r], -1);
        narrow(couplingSlacks[r], couplingLower[r], couplingUpper[r], NO_SOURCE);
      } else if (holder) {
        couplingEnds[r] = couplingLower[r];
      }
    }
    couplings = parts.build();
    hessian = hessianEntries.build();
    quadratic = quadraticEntries.build();
    IntervalBlock stacked = IntervalBlock.stacking(size, blocks);
    rows = stacked.map;
    lower = Vectors.joined(bounds[0], stacked.lower);
    upper = Vectors.joined(bounds[1], stacked.upper);
    int[] rowSources =
        IntStream.range(0, blocks.size())
            .flatMap(b -> IntStream.generate(() -> blockSources.get(b)).limit(blocks.get(b).size()))
            .toArray();
    lowerSource =
        IntStream.concat(Arrays.stream(boundSources[0]), Arrays.stream(rowSources)).toArray();
    upperSource =
        IntStream.concat(Arrays.stream(boundSources[1]), Arrays.stream(rowSources)).toArray();
    units = Vectors.filled(size, 1);
    rowUnits = Vectors.filled(rows.rows(), 1);
    couplingUnits = Vectors.filled(couplingEnds.length, 1);
    blocks.clear();
  }

  /** Returns whether it has variables of which a warm start says nothing. */
  public boolean hasAuxiliaries() {
    return !cones.isEmpty()
        || rows.rows() > problem.rowCount()
        || size > problem.dimension() + Arrays.stream(couplingSlacks).filter(j -> j >= 0).count();
  }

  /** Returns the agent's own variables in the user's units. */
  public double[] toUser(double[] x) {
    return IntStream.range(0, problem.dimension()).mapToDouble(j -> x[j] * units[j]).toArray();
  }

  /** Returns the agent's own variables in this program's units, and zero for the auxiliary ones. */
  public double[] fromUser(double[] point) {
    return IntStream.range(0, size)
        .mapToDouble(j -> j < point.length ? point[j] / units[j] : 0)
        .toArray();
  }

  /** Writes the gradient and returns the cost, which is +∞ outside its domain. */
  public double evaluate(double[] x, double[] gradient) {
    quadratic.times(x, gradient);
    double value = constant + Vectors.dot(x, gradient) / 2 + Vectors.dot(x, linear);
    Vectors.addScaled(1, linear, gradient);
    return value + addTerms(smooth, x, gradient);
  }

  /** Adds the gradients of some terms, and returns the sum of their values. */
  public double addTerms(List<Term> terms, double[] x, double[] gradient) {
    double value = 0;
    for (Term term : terms) {
      double[] slope = new double[problem.dimension()];
      value += term.evaluate(toUser(x), slope) - term.constant();
      for (int j = 0; j < slope.length; j++) {
        gradient[j] += slope[j] * units[j];
      }
    }
    return value;
  }

  /** Restates everything in the units, once equilibration has chosen them. */
  void rescale() {
    hessian = Matrices.scaled(hessian, units, units);
    quadratic = Matrices.scaled(quadratic, units, units);
    rows = Matrices.scaled(rows, Arrays.stream(rowUnits).map(unit -> 1 / unit).toArray(), units);
    couplings =
        Matrices.scaled(
            couplings, Arrays.stream(couplingUnits).map(unit -> 1 / unit).toArray(), units);
    Arrays.setAll(linear, j -> linear[j] * units[j]);
    Arrays.setAll(couplingEnds, r -> couplingEnds[r] / couplingUnits[r]);
    Arrays.setAll(lower, c -> lower[c] / unitOf(c));
    Arrays.setAll(upper, c -> upper[c] / unitOf(c));
    for (int k = 0; k < cones.size(); k++) {
      ConeConstraint cone = cones.get(k);
      double[] factors = Vectors.filled(cone.offset().length, 1);
      double largest = Vectors.maxAbs(Matrices.scaled(cone.matrix(), factors, units).values());
      double unit = largest > 0 ? ProgramScaling.powerOfTwo(largest) : 1;
      Vectors.scale(1 / unit, factors);
      cones.set(
          k,
          cone.with(
              Matrices.scaled(cone.matrix(), factors, units),
              Vectors.times(1 / unit, cone.offset())));
      coneUnits.add(unit);
    }
  }

  /** Returns the place of the box that gives a variable's lower or upper bound, if a box does. */
  public OptionalInt boxOf(int j, boolean above) {
    int source = (above ? upperSource : lowerSource)[j];
    boolean isBox =
        Double.isFinite((above ? upper : lower)[j])
            && source != NO_SOURCE
            && source < problem.constraints().size()
            && problem.constraints().get(source).set().bounds().isPresent();
    return isBox ? OptionalInt.of(source) : OptionalInt.empty();
  }

  /** Returns the unit of a variable or, counting on from those, of a row. */
  public double unitOf(int constraint) {
    return constraint < size ? units[constraint] : rowUnits[constraint - size];
  }

  private Optional<ConicForm> formOf(Constraint constraint) {
    boolean held =
        constraint.set().bounds().isEmpty() && (!constraint.shared() || problem.isHolder());
    return held && Capabilities.suitsInteriorPoint(constraint.set())
        ? constraint.set().conicForm()
        : Optional.empty();
  }

  private static int auxiliaries(Term term) {
    return switch (Capabilities.formOf(term.objective())) {
      case L1 -> 2 * weighted(term).length;
      case CONIC -> term.objective().conicForm().orElseThrow().columns() - term.selection().size();
      default -> 0;
    };
  }

  /** Returns the indices, within an l1 term, of the variables that it weighs. */
  private static int[] weighted(Term term) {
    double[] weights = term.objective().l1Weights().orElseThrow();
    return IntStream.range(0, weights.length)
        .filter(k -> weights[k] > 0 && term.selection().position(k) != Selection.ABSENT)
        .toArray();
  }

  private void addTerm(int index) {
    Term held = problem.terms().get(index);
    Term term = held.shared() ? new Term(held.objective(), held.selection(), 1, 0, true) : held;
    int source = problem.constraints().size() + index;
    Objective f = term.objective();
    switch (Capabilities.formOf(f)) {
      case QUADRATIC -> {
        // The expanded form of a sum of squares cancels near a good fit, so its samples are asked.
        boolean asked = f.sampleLoss().isPresent() && f.gradient().isPresent();
        addQuadratic(f.quadratic().orElseThrow(), extended(term.selection(), 0), !asked);
        constant -= asked ? 0 : term.constant();
        if (asked) {
          smooth.add(term);
        }
      }
      case L1 -> addL1(term);
      case CONIC -> addForm(f.conicForm().orElseThrow(), term.selection(), source, false);
      case NONE -> {} // Such a program only finds the scales of the rest.
      case SMOOTH -> {
        smooth.add(term);
        curved.add(term);
        f.domain()
            .ifPresent(
                box ->
                    term.selection()
                        .forEach((k, j) -> narrow(j, box.lower(k), box.upper(k), source)));
      }
    }
  }

  private void addQuadratic(QuadraticForm form, Selection columns, boolean inCost) {
    QuadraticForm moved = columns.form(form);
    Matrices.forEach(moved.matrix(), hessianEntries::add);
    if (inCost) {
      Matrices.forEach(moved.matrix(), quadraticEntries::add);
      Vectors.addScaled(1, moved.linear(), linear);
      constant += form.constant();
    }
  }

  /** Writes x as the difference of two nonnegative parts, and pays for their sum. */
  private void addL1(Term term) {
    double[] weights = term.objective().l1Weights().orElseThrow();
    int[] weighted = weighted(term);
    Matrix.Builder split = Matrix.builder(weighted.length, size);
    for (int r = 0; r < weighted.length; r++) {
      kinks.set(term.selection().position(weighted[r]));
      split.add(r, term.selection().position(weighted[r]), 1);
      for (int sign = -1; sign <= 1; sign += 2) {
        split.add(r, used, sign);
        linear[used] = weights[weighted[r]];
        narrow(used++, 0, Double.POSITIVE_INFINITY, NO_SOURCE);
      }
    }
    addRows(split.build(), r -> 0, r -> 0, NO_SOURCE);
  }

  private void addConstraint(int index) {
    Constraint constraint = problem.constraints().get(index);
    constraint
        .set()
        .bounds()
        .ifPresent(
            box ->
                constraint
                    .selection()
                    .forEach(
                        (k, j) -> {
                          if (!constraint.shared() || j >= shared || problem.isHolder()) {
                            narrow(j, box.lower(k), box.upper(k), index);
                          }
                        }));
    formOf(constraint)
        .ifPresent(form -> addForm(form, constraint.selection(), index, constraint.isImage()));
  }

  private void addForm(ConicForm form, Selection variables, int source, boolean ofImage) {
    int firstCone = cones.size();
    boolean ofTerm = source >= problem.constraints().size();
    int firstAuxiliary = used;
    IntStream.Builder places = IntStream.builder();
    Selection columns = extended(variables, form.columns() - variables.size());
    form.cost().ifPresent(cost -> addQuadratic(cost, columns, true));
    for (ConicForm.Linear block : form.rows()) {
      Matrix a = columns.columns(block.matrix());
      int[] entries = new int[a.rows()];
      // A row stays one if its multiplier must be told from those of sets, or taken back to an
      // image.
      Matrices.forEach(
          a, (row, j, value) -> entries[row] += ofImage || (ofTerm && j < firstAuxiliary) ? 2 : 1);
      int[] general =
          IntStream.range(0, a.rows())
              .filter(
                  r ->
                      entries[r] > 1
                          || (entries[r] == 0 && (block.lower()[r] > 0 || block.upper()[r] < 0)))
              .toArray();
      IntStream.range(0, a.rows())
          .map(r -> Arrays.binarySearch(general, r))
          .forEach(at -> places.add(at < 0 ? -1 : rowCount + at));
      Matrix.Builder kept = Matrix.builder(general.length, size);
      Matrices.forEach(
          a,
          (row, j, value) -> {
            if (entries[row] > 1) {
              kept.add(Arrays.binarySearch(general, row), j, value);
            } else {
              double from = block.lower()[row] / value;
              double to = block.upper()[row] / value;
              narrow(j, Math.min(from, to), Math.max(from, to), source);
            }
          });
      addRows(kept.build(), r -> block.lower()[general[r]], r -> block.upper()[general[r]], source);
    }
    for (ConeConstraint cone : ConeConstraint.of(form)) {
      Matrix c = columns.columns(cone.matrix());
      cones.add(cone.with(c, cone.offset()));
      coneSources.add(source);
      Matrices.forEach(
          c, (row, j, value) -> kinks.set(j, kinks.get(j) || (ofTerm && cone.offset()[row] == 0)));
    }
    forms.put(
        source,
        new FormLayout(
            firstAuxiliary,
            used - firstAuxiliary,
            places.build().toArray(),
            firstCone,
            cones.size()));
  }

  /** Returns the columns of a form: its variables, and then so many new auxiliary ones. */
  private Selection extended(Selection variables, int auxiliaries) {
    used += auxiliaries;
    return new Selection(
        IntStream.concat(
                IntStream.range(0, variables.size()).map(variables::position),
                IntStream.range(used - auxiliaries, used))
            .toArray(),
        size);
  }

  private void addRows(Matrix a, IntToDoubleFunction least, IntToDoubleFunction most, int source) {
    blocks.add(
        Rows.between(
            a,
            IntStream.range(0, a.rows()).mapToDouble(least).toArray(),
            IntStream.range(0, a.rows()).mapToDouble(most).toArray()));
    blockSources.add(source);
    rowCount += a.rows();
  }

  private void narrow(int j, double least, double most, int source) {
    if (least >= bounds[0][j]) {
      bounds[0][j] = least;
      boundSources[0][j] = source;
    }
    if (most <= bounds[1][j]) {
      bounds[1][j] = most;
      boundSources[1][j] = source;
    }
  }
}
