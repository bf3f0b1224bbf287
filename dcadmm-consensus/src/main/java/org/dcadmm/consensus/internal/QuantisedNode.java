package org.dcadmm.consensus.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/**
 * {@link BoxNode} in a few bits for each coordinate. An agent's shares carry the {@link
 * QuantisedVector} that its out-neighbours know, and it keeps all the rest of its mass. So none is
 * lost, the average stays among the estimates, and a {@link GridBox} around them certifies it.
 *
 * <p>A message has the share of the weight, two norms during an average's first D rounds, the
 * correction, and the box while one floods.
 */
public final class QuantisedNode implements ConsensusNode {
  /** Weights stop shrinking here. The weight that this invents is far below rounding. */
  private static final double LIGHTEST = 1e-200;

  /** A box's grid need be no finer than this share of what it is to measure. */
  private static final double RESOLUTION = 0.25;

  /** With whole shares, the rounding errors of one or two bits grow faster than they mix away. */
  private static final double DAMPING_PER_BIT = 0.35;

  private final int dimension;
  private final int outDegree;
  private final int floodRounds;
  private final double usualDamping;
  private final double[] estimate;
  private final QuantisedVector known;
  private final QuantisedVector[] heard;
  private final double[] shares;
  private final GridBox box;
  private final Centre centre;
  private final Forecast forecast;
  private final double[] step;
  private final double[] scratch;

  private double weight = 1;
  private double share;

  /** The part of its usual shares that an agent sends. Less keeps rounding errors from growing. */
  private double damping;

  // Codes of the largest norms of a value and of an offset, once they have been flooded.
  private long magnitude;
  private long change;

  private double tolerance;
  private double lastError;
  private long round;
  private long boxRound;
  private boolean finished;

  /** Creates one agent's node, which sends so many bits for each coordinate of its estimate. */
  public QuantisedNode(NodeContext context, int bits) {
    dimension = context.dimension();
    outDegree = context.outDegree();
    floodRounds = context.diameter();
    usualDamping = Math.min(1, DAMPING_PER_BIT * bits);
    estimate = new double[dimension];
    known = new QuantisedVector(dimension, bits);
    heard = new QuantisedVector[context.inDegree()];
    Arrays.setAll(heard, k -> new QuantisedVector(dimension, bits));
    shares = new double[heard.length];
    box = new GridBox(dimension);
    centre = new Centre(dimension);
    forecast = new Forecast(floodRounds);
    step = new double[dimension];
    scratch = new double[dimension];
  }

  @Override
  public void start(double[] value, double tolerance) {
    centre.take(value, estimate, 0);
    centre.forget(estimate);
    forecast.forget();
    begin(value, tolerance);
  }

  @Override
  public void update(double[] value, double tolerance) {
    centre.take(value, estimate, weight);
    begin(value, tolerance);
  }

  private void begin(double[] value, double tolerance) {
    this.tolerance = tolerance;
    magnitude = ShortFloat.above(centre.norm(value));
    finished = false;
    beginMixing();
  }

  private void beginMixing() {
    weight = 1;
    damping = usualDamping;
    lastError = Double.POSITIVE_INFINITY;
    known.clear();
    Arrays.stream(heard).forEach(QuantisedVector::clear);
    change = ShortFloat.above(centre.norm(estimate));
    round = 0;
    boxRound = forecast.guess(tolerance);
  }

  @Override
  public void send(Message message) {
    if (finished) {
      return;
    }
    long shareCode = ShortFloat.below(damping * weight / (1 + outDegree));
    share = ShortFloat.decode(shareCode);
    message.pack(shareCode, ShortFloat.BITS);
    if (round < floodRounds) {
      message.pack(magnitude, ShortFloat.BITS);
      message.pack(change, ShortFloat.BITS);
    }
    known.write(estimate, message);
    if (round == boxRound) {
      double side = Math.min(tolerance, centre.norm(estimate)) / Math.sqrt(Math.max(1, dimension));
      box.reset(estimate, RESOLUTION * Math.max(side, known.largestError(estimate)));
    }
    if (round >= boxRound) {
      box.write(known.point, message);
    }
  }

  @Override
  public void receive(Inbox inbox) {
    if (finished) {
      return;
    }
    for (int k = 0; k < inbox.size(); k++) {
      read(inbox.sender(k), inbox.message(k));
    }
    mix();
    round++;
    if (round == boxRound + floodRounds) {
      judgeBox();
    } else if (round == floodRounds && boxRound >= floodRounds) {
      boxRound = Math.max(round, forecast.plan(ShortFloat.decode(change), allowed()));
    }
  }

  private void read(int sender, Message message) {
    shares[sender] = ShortFloat.decode(message.unpack(0, ShortFloat.BITS));
    long at = ShortFloat.BITS;
    if (round < floodRounds) {
      magnitude = Math.max(magnitude, message.unpack(at, ShortFloat.BITS));
      change = Math.max(change, message.unpack(at + ShortFloat.BITS, ShortFloat.BITS));
      at += 2 * ShortFloat.BITS;
    }
    at = heard[sender].read(message, at);
    if (round >= boxRound) {
      box.merge(heard[sender].point, message, at);
    }
  }

  /** Adds the shares that came and takes off those that went, as differences from the estimate. */
  private void mix() {
    double sent = outDegree * share;
    double total = weight - sent;
    for (double one : shares) {
      total += one;
    }
    Arrays.fill(step, 0);
    Vectors.blendDifference(step, 1, estimate, known.point, sent / total, dimension);
    for (int k = 0; k < heard.length; k++) {
      Vectors.blendDifference(step, 1, heard[k].point, estimate, shares[k] / total, dimension);
    }
    Vectors.blend(estimate, 1, step, 1, dimension);
    weight = Math.max(total, LIGHTEST);
  }

  private void judgeBox() {
    double allowed = allowed();
    if (centre.spoilt(ShortFloat.decode(magnitude), allowed)) {
      centre.forget(estimate);
      forecast.forget();
      beginMixing();
      return;
    }
    double error = box.measure(step);
    moveCentre();
    forecast.observe(boxRound, error, ShortFloat.decode(change), allowed);
    if (error > allowed) {
      damping /= error > lastError ? 2 : 1;
      lastError = error;
      boxRound = forecast.retry(round);
    } else { // NaN ends the average too
      centre.served(Double.isNaN(error) ? error : ShortFloat.decode(magnitude));
      finished = true;
    }
  }

  /** Moves to the box's midpoint, and measures every point from there. */
  private void moveCentre() {
    Arrays.fill(scratch, 0);
    centre.move(step, scratch);
    Vectors.blend(estimate, 1, scratch, 1, dimension);
    Vectors.blend(known.point, 1, scratch, 1, dimension);
    for (QuantisedVector theirs : heard) {
      Vectors.blend(theirs.point, 1, scratch, 1, dimension);
    }
  }

  private double allowed() {
    return Rounding.floor(tolerance, ShortFloat.decode(magnitude), Centre.FLOOR_ULPS);
  }

  @Override
  public boolean finished() {
    return finished;
  }

  @Override
  public void result(double[] average) {
    centre.copyTo(average);
  }

  @Override
  public double[] save() {
    DoubleBuffer state = DoubleBuffer.allocate(savedLength());
    state.put(estimate).put(weight);
    centre.save(state);
    forecast.save(state);
    return state.array();
  }

  @Override
  public void restore(double[] state) {
    DoubleBuffer saved = SavedState.open(state, savedLength());
    weight = saved.get(estimate).get();
    centre.restore(saved);
    forecast.restore(saved);
  }

  private int savedLength() {
    return dimension + 1 + centre.savedLength() + Forecast.SAVED_LENGTH;
  }
}
