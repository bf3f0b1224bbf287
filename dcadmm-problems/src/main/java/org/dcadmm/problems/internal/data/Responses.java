package org.dcadmm.problems.internal.data;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.internal.table.Layouts;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Loss;
import org.jspecify.annotations.Nullable;

/** All that the rows of a data set hold besides their features. */
public final class Responses {
  /** The classes of which a share tells. */
  public static final List<String> FAILURE_AND_SUCCESS = List.of("0", "1");

  /** Shares may be written with two decimals. */
  private static final double SHARE_ROUNDING = 0.0051;

  /** Numbers as they were written; for named classes, −1 for the first and +1 for the second. */
  public final double[] labels;

  public final List<String> classNames;
  public final int skippedRows;
  public final double @Nullable [] weights;
  public final double @Nullable [] offset;

  /** For {@code cbind}, the trials of which the labels are shares. The weights include them. */
  final double @Nullable [] trials;

  /** For {@code Surv}, all but the times, which are the labels. */
  public final @Nullable Survival survival;

  private final boolean couldBeShares;

  public Responses(
      double[] labels,
      List<String> classNames,
      int skippedRows,
      double @Nullable [] weights,
      double @Nullable [] offset) {
    this(labels, classNames, skippedRows, weights, offset, null, null);
  }

  private Responses(
      double[] labels,
      List<String> classNames,
      int skippedRows,
      double @Nullable [] weights,
      double @Nullable [] offset,
      double @Nullable [] trials,
      @Nullable Survival survival) {
    this.labels = labels;
    this.classNames = List.copyOf(classNames);
    this.skippedRows = skippedRows;
    this.weights = weights;
    this.offset = offset;
    this.trials = trials;
    this.survival = survival;
    couldBeShares =
        trials != null
            || (weights != null
                && Arrays.stream(labels).allMatch(label -> label >= 0 && label <= 1)
                && Arrays.stream(labels).anyMatch(label -> label > 0 && label < 1));
  }

  static Responses ofCounts(
      double[] successes,
      double[] trials,
      int skippedRows,
      double @Nullable [] weights,
      double @Nullable [] offset) {
    double[] shares = new double[trials.length];
    double[] all = new double[trials.length];
    Arrays.setAll(shares, r -> trials[r] == 0 ? 0 : successes[r] / trials[r]);
    Arrays.setAll(all, r -> trials[r] * (weights == null ? 1 : weights[r]));
    return new Responses(shares, List.of(), skippedRows, all, offset, trials, null);
  }

  static Responses ofSurvival(
      double[] times,
      Survival survival,
      int skippedRows,
      double @Nullable [] weights,
      double @Nullable [] offset) {
    return new Responses(times, List.of(), skippedRows, weights, offset, null, survival);
  }

  Responses with(double @Nullable [] newWeights, double @Nullable [] newOffset) {
    return new Responses(labels, classNames, skippedRows, newWeights, newOffset);
  }

  /** Returns whether the labels are times or are derived from counts, and so are never classes. */
  boolean arePairs() {
    return trials != null || survival != null;
  }

  /** Returns whether the labels are shares of whole numbers of successes in whole weights. */
  public boolean lookLikeShares() {
    return weights != null
        && classNames.isEmpty()
        && IntStream.range(0, labels.length)
            .allMatch(
                r ->
                    labels[r] >= 0
                        && labels[r] <= 1
                        && weight(r) == Math.rint(weight(r))
                        && Math.abs(Math.IEEEremainder(labels[r] * weight(r), 1))
                            <= SHARE_ROUNDING * weight(r));
  }

  double weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  double offset(int row) {
    return offset == null ? 0 : offset[row];
  }

  private IntStream counted() {
    return IntStream.range(0, labels.length).filter(r -> weight(r) > 0);
  }

  public double observations() {
    return (double) counted().count();
  }

  /** Labels by themselves are the times of events. */
  public Survival asSurvival() {
    return survival != null
        ? survival
        : new Survival(
            DoubleStream.generate(() -> 1).limit(labels.length).toArray(), new int[labels.length]);
  }

  public double events() {
    double[] events = asSurvival().events;
    return counted().mapToDouble(r -> events[r]).sum();
  }

  /** Returns the part of R's log-likelihood that the loss leaves out. */
  public double likelihoodConstant(Loss loss) {
    if (loss == Loss.SQUARES) {
      return counted().mapToDouble(r -> Math.log(weight(r))).sum();
    } else if (loss == Loss.POISSON) {
      return -counted().mapToDouble(r -> weight(r) * Gamma.logGamma(labels[r] + 1)).sum();
    }
    return areShares(loss) ? counted().mapToDouble(this::logOfChoices).sum() : 0;
  }

  private double logOfChoices(int row) {
    double count = trials == null ? weight(row) : trials[row];
    double successes = count * labels[row];
    return weight(row)
        / count
        * (Gamma.logGamma(count + 1)
            - Gamma.logGamma(successes + 1)
            - Gamma.logGamma(count - successes + 1));
  }

  /** Gives each label the sign of its place among two classes, of which some may not occur here. */
  public Responses signedBy(List<String> classes) {
    double[] signs = new double[labels.length];
    if (classNames.isEmpty()) {
      double negative = Double.parseDouble(classes.get(0));
      Arrays.setAll(signs, r -> labels[r] == negative ? -1 : 1);
    } else {
      Arrays.setAll(
          signs,
          r -> classNames.get(labels[r] < 0 ? 0 : 1).equalsIgnoreCase(classes.get(0)) ? -1 : 1);
    }
    return new Responses(signs, classes, skippedRows, weights, offset);
  }

  public List<String> classes() {
    if (!classNames.isEmpty() || arePairs()) {
      return classNames;
    }
    double[] distinct = distinct(3);
    return distinct.length == 2
        ? Arrays.stream(distinct).mapToObj(Words::written).toList()
        : List.of();
  }

  /** Returns whether the labels are shares of successes, with the trials as their weights. */
  public boolean areShares(Loss loss) {
    return loss == Loss.LOGISTIC && couldBeShares;
  }

  /** Returns the labels as a loss takes them. */
  double[] targets(Loss loss) {
    if (loss == Loss.POISSON) {
      requireCounts();
    }
    if (!loss.classifies() || areShares(loss)) {
      return labels;
    }
    double[] distinct = distinct(3);
    if (distinct.length == 2) {
      return Arrays.stream(labels).map(label -> label == distinct[0] ? -1 : 1).toArray();
    }
    if (Arrays.stream(distinct).allMatch(label -> Math.abs(label) == 1)) {
      return labels;
    }
    throw notTwoClasses(loss, distinct);
  }

  public static InvalidInputException notTwoClasses(Loss loss, double[] distinct) {
    return new InvalidInputException(
        OptionNames.explained(
            "The "
                + Words.lower(loss.name())
                + " loss needs two classes, but the labels "
                + (distinct.length == 1 ? "are all " : "include ")
                + Arrays.stream(distinct).mapToObj(Words::written).collect(Collectors.joining(", "))
                + ". Choose another column with --label, or use --loss squares or --loss huber."
                + (loss == Loss.LOGISTIC && distinct[0] >= 0 && distinct[distinct.length - 1] <= 1
                    ? " For shares of successes, give the numbers of trials with --weights."
                    : "")));
  }

  /** Returns the loss of the rows from {@code from} on, whose features are the block. */
  public Objective loss(DataSet.Fit fit, Matrix block, double[] targets, int from) {
    if (fit.loss() == Loss.COX) {
      return asSurvival().loss(fit.intercept() ? Layouts.withOnes(block) : block, this);
    }
    int to = from + block.rows();
    return objective(
        fit.loss(),
        areShares(fit.loss()),
        fit.intercept() ? Layouts.withOnes(block) : block,
        Arrays.copyOfRange(targets, from, to),
        weights == null ? null : Arrays.copyOfRange(weights, from, to),
        offset == null ? null : Arrays.copyOfRange(offset, from, to));
  }

  private static Objective objective(
      Loss loss,
      boolean shares,
      Matrix a,
      double[] y,
      double @Nullable [] weights,
      double @Nullable [] offset) {
    double[] ones = new double[y.length];
    Arrays.fill(ones, 1);
    double[] w = weights == null ? ones : weights;
    double[] o = offset == null ? new double[y.length] : offset;
    return switch (loss) {
      case LOGISTIC -> shares ? Objectives.binomial(a, y, w, o) : Objectives.logistic(a, y, w, o);
      case SQUARES -> Objectives.leastSquares(a, y, w, o);
      case HUBER -> Objectives.huber(a, y, 1, w, o);
      case HINGE -> Objectives.hinge(a, y, w, o);
      case POISSON -> Objectives.poisson(a, y, w, o);
      case COX -> throw new IllegalStateException("Survival makes this loss.");
    };
  }

  /** Only the losses of counts and shares are not 0 where every prediction equals its label. */
  public double saturatedLoss(Loss loss) {
    if (areShares(loss)) {
      return IntStream.range(0, labels.length)
          .filter(r -> labels[r] > 0 && labels[r] < 1)
          .mapToDouble(
              r ->
                  -weight(r)
                      * (labels[r] * Math.log(labels[r])
                          + (1 - labels[r]) * Math.log1p(-labels[r])))
          .sum();
    }
    return loss != Loss.POISSON
        ? 0
        : IntStream.range(0, labels.length)
            .filter(r -> labels[r] > 0)
            .mapToDouble(r -> weight(r) * labels[r] * (1 - Math.log(labels[r])))
            .sum();
  }

  /** Returns the first few different labels, in increasing order. */
  public double[] distinct(int most) {
    double[] seen = new double[most];
    int count = 0;
    for (int r = 0; r < labels.length && count < most; r++) {
      int k = 0;
      while (k < count && seen[k] != labels[r]) {
        k++;
      }
      if (k == count) {
        seen[count++] = labels[r] + 0.0;
      }
    }
    return Arrays.stream(seen, 0, count).sorted().toArray();
  }

  private void requireCounts() {
    String wayOut = OptionNames.explained(". Choose another column with --label, or another loss.");
    if (!classNames.isEmpty()) {
      throw new InvalidInputException(
          "The Poisson loss needs counts, but the labels are words such as "
              + Lines.quoted(classNames.get(0))
              + wayOut);
    }
    for (int r = 0; r < labels.length; r++) {
      if (labels[r] < 0) {
        throw new InvalidInputException(
            "The Poisson loss needs counts, but the label of row "
                + (r + 1)
                + " is negative"
                + wayOut);
      }
    }
  }
}
