package com.example.plugin;

import java.util.Arrays;
import java.util.Set;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/**
 * Push-sum, stopped by the range of the estimates.
 *
 * <p>The average lies between the least and the greatest estimate. In each window of D rounds the
 * agents flood those two, so all hold the same box, and all stop once it is small enough.
 */
public final class MinMax implements ConsensusStrategy {
  @Override
  public ConsensusNode node(NodeContext context) {
    return new Node(context);
  }

  @Override
  public Set<Promise> promises() {
    return Set.of(Promise.ACCURACY, Promise.IDENTICAL_RESULTS);
  }

  @Override
  public String name() {
    return "min-max";
  }

  private static final class Node implements ConsensusNode {
    /** Estimates stop closing in at about this share of the values' size. */
    private static final double ROUNDING = 1e-13;

    private final NodeContext context;
    private final int p;
    private final double[] mass;
    private final double[] low;
    private final double[] high;
    private double weight;
    private double tolerance;
    private long rounds;
    private boolean finished;

    Node(NodeContext context) {
      this.context = context;
      p = context.dimension();
      mass = new double[p];
      low = new double[p];
      high = new double[p];
    }

    @Override
    public void start(double[] value, double tolerance) {
      System.arraycopy(value, 0, mass, 0, p);
      weight = 1;
      this.tolerance = tolerance;
      rounds = 0;
      finished = false;
      openWindow();
    }

    /** The message is a share of the mass, the box's two corners, and a share of the weight. */
    @Override
    public void send(Message message) {
      int shares = 1 + context.outDegree();
      double[] numbers = message.reserve(3 * p + 1);
      for (int j = 0; j < p; j++) {
        mass[j] /= shares;
        numbers[j] = mass[j];
        numbers[p + j] = low[j];
        numbers[2 * p + j] = high[j];
      }
      weight /= shares;
      numbers[3 * p] = weight;
    }

    @Override
    public void receive(Inbox inbox) {
      for (int k = 0; k < inbox.size(); k++) {
        double[] numbers = inbox.message(k).numbers();
        for (int j = 0; j < p; j++) {
          mass[j] += numbers[j];
          low[j] = Math.min(low[j], numbers[p + j]);
          high[j] = Math.max(high[j], numbers[2 * p + j]);
        }
        weight += numbers[3 * p];
      }
      if (++rounds % context.diameter() == 0) {
        closeWindow();
      }
    }

    private void openWindow() {
      for (int j = 0; j < p; j++) {
        low[j] = mass[j] / weight;
        high[j] = low[j];
      }
    }

    private void closeWindow() {
      double radius = 0;
      double size = 0;
      for (int j = 0; j < p; j++) {
        radius = StrictMath.hypot(radius, (high[j] - low[j]) / 2);
        size = StrictMath.hypot(size, Math.max(high[j], -low[j]));
      }
      // The first box holds the values themselves, so it sets the floor.
      tolerance = Math.max(tolerance, ROUNDING * size);
      finished = radius <= tolerance;
      if (!finished) {
        openWindow();
      }
    }

    @Override
    public boolean finished() {
      return finished;
    }

    @Override
    public void result(double[] average) {
      Arrays.setAll(average, j -> low[j] / 2 + high[j] / 2);
    }
  }
}
