package org.dcadmm.core.internal.checkpoint;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * Reads version 1 of the checkpoint, in which an agent is one array in the order of its fields.
 * That order is frozen: this class must not follow any change to the methods.
 */
public final class Version1 {
  /** The name under which such an array is held. */
  public static final String STATE = "version1";

  private static final String METRIC = "metric";

  private final double[] numbers;
  private final int p;
  private final int[] blocks;
  private int position;

  private Version1(double[] numbers, LocalModel model) {
    this.numbers = numbers;
    p = model.dimension;
    blocks = model.blocks.stream().mapToInt(Block::size).toArray();
  }

  /**
   * Returns the labels of the run that has a stored fingerprint, if it is of this problem. That
   * fingerprint covers the settings with the defaults of its day, so those are tried too.
   */
  static Optional<Map<String, String>> identify(
      double[] stored, Fingerprint problem, Settings given) {
    for (boolean paper : new boolean[] {false, true}) {
      String usual = paper ? "epsilon" : "box";
      String schedule =
          given.schedule().map(ToleranceSchedule::name).orElse(paper ? "geometric:0.75" : "");
      for (String strategy :
          List.of(given.consensus().map(ConsensusStrategy::name).orElse(usual), usual)) {
        for (Metric metric : Metric.values()) {
          String settings =
              List.of(
                      paper ? "PAPER" : "AUTO",
                      given.gamma().orElse(paper ? 10 : 1),
                      metric,
                      schedule,
                      strategy,
                      given.localTolerance().orElse(0))
                  .toString();
          if (problem.matchesVersion1(stored, settings.substring(1))) {
            return Optional.of(
                Map.of(
                    Checkpoint.METHOD,
                    paper ? "PAPER" : "ADMM",
                    Checkpoint.STRATEGY,
                    strategy,
                    METRIC,
                    metric.name()));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** Returns the point, the duals, the units and the weights of one agent. */
  static Start decode(double[] state, Subproblem problem, Checkpoint checkpoint) {
    boolean paper = checkpoint.method() == Profile.PAPER;
    Version1 in = new Version1(state, new LocalModel(problem, !paper));
    Start start = Start.at(new double[in.p]);
    in.take(5);
    in.takeSized();
    in.take(2);
    start.keepCommon("units", in.take(in.p));
    start.keep("curvature", in.take(in.p));
    boolean chosenFull = in.take(4)[1] != 0;
    for (int b = 0; b < in.blocks.length; b++) {
      start.keep("points" + b, in.take(in.blocks[b]));
      start.keep("multipliers" + b, in.take(in.blocks[b]));
    }
    if (paper) {
      in.readPaper(start);
    } else {
      String metric = checkpoint.label(METRIC);
      in.readAdmm(start, metric.equals("FULL") || (metric.equals("AUTO") && chosenFull));
    }
    start.keepCommon("peak", in.take(5)[3]);
    return start;
  }

  private void readPaper(Start start) {
    take(p);
    Vectors.copy(take(p), start.x());
    start.keep("dual", take(p));
    start.keep("multipliers0", take(blocks[0]));
    start.keep("points0", take(blocks[0]));
    take(blocks[0] + 4 + p + 3);
    takeSized();
    take(2 + 8);
    start.keep("ergodic", take(p));
  }

  private void readAdmm(Start start, boolean dense) {
    int rows = Arrays.stream(blocks).sum();
    double[] state = take(p);
    take(rows + p + rows + p);
    Vectors.copy(take(p), start.x());
    take(p + 2 + p + 3);
    takeSized();
    take(p + rows + 11);
    double[] offset = Vectors.difference(state, start.x());
    double[] dual = new double[p];
    double[] metric = take(dense ? p * p : p);
    if (dense) {
      Matrix.dense(p, p, metric).times(offset, dual);
      start.keepCommon("metric", metric);
      start.keepCommon("metricScale", take(2));
    } else {
      Arrays.setAll(dual, j -> metric[j] * offset[j]);
      start.keep("diagonal", metric);
      start.keepCommon("diagonal", take(p));
      take(3 * p);
    }
    start.keep("dual", dual);
    for (int b = 0; b < blocks.length; b++) {
      start.keep("weights" + b, take(blocks[b]));
    }
    take(rows + 2 * (p + rows) + 3 + 3 * p + 1 + 9);
    IntStream.range(0, 16).forEach(unused -> takeSized());
    take(8);
  }

  private void takeSized() {
    take((int) take(1)[0]);
  }

  private double[] take(int count) {
    if (count < 0 || count > numbers.length - position) {
      throw StateCodec.misfit();
    }
    position += count;
    return Arrays.copyOfRange(numbers, position - count, position);
  }
}
