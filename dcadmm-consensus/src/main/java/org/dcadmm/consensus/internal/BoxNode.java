package org.dcadmm.consensus.internal;

import java.nio.DoubleBuffer;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/**
 * Push-sum with box termination. After some rounds of mixing alone, the agents flood the extremes
 * of their estimates for D rounds while the mixing goes on. All then hold the same box, which holds
 * the average, so they stop in the same round with the same midpoint, or plan another box.
 *
 * <p>If messages can be τ rounds late, a flood takes (1 + τ)D rounds, and the agents send no mass
 * in the τ rounds before it begins or ends. Mass in flight would be missing from the box at the
 * beginning, and lost to the next average at the end.
 */
public final class BoxNode implements ConsensusNode {
  private final int dimension;
  private final int delay;
  private final long floodRounds;
  private final PushSum pushSum;
  private final double[] numbers;
  private final Box box;
  private final Centre centre;
  private final Forecast forecast;
  private final double[] midpoint;

  // Places in a message. The first two are norms, flooded during an average's first rounds.
  private final int magnitudeAt;
  private final int changeAt;
  private final int boxAt;

  private double tolerance;
  private long round;
  private long boxRound;
  private boolean finished;

  /** Creates one agent's node, for messages that are at most {@code delay} rounds late. */
  public BoxNode(NodeContext context, int delay) {
    dimension = context.dimension();
    this.delay = delay;
    floodRounds = (1L + delay) * context.diameter();
    pushSum = new PushSum(dimension, context.outDegree(), 2 + 2 * dimension);
    numbers = pushSum.numbers;
    magnitudeAt = dimension + 1;
    changeAt = dimension + 2;
    boxAt = dimension + 3;
    box = new Box(numbers, boxAt, dimension);
    centre = new Centre(dimension);
    forecast = new Forecast(floodRounds);
    midpoint = new double[dimension];
  }

  @Override
  public void start(double[] value, double tolerance) {
    centre.take(value, numbers, 0);
    centre.forget(numbers);
    forecast.forget();
    begin(value, tolerance);
  }

  @Override
  public void update(double[] value, double tolerance) {
    centre.take(value, numbers, pushSum.weight());
    begin(value, tolerance);
  }

  private void begin(double[] value, double tolerance) {
    this.tolerance = tolerance;
    numbers[magnitudeAt] = centre.norm(value);
    finished = false;
    beginMixing();
  }

  private void beginMixing() {
    pushSum.setWeight(1);
    numbers[changeAt] = centre.norm(numbers);
    round = 0;
    boxRound = forecast.guess(tolerance);
  }

  @Override
  public void send(Message message) {
    if (round == boxRound) {
      box.reset(numbers);
    }
    int lengthWithoutBox = round < floodRounds ? boxAt : magnitudeAt;
    if (round >= boxRound + floodRounds - delay) {
      pushSum.sendNoMass(message, magnitudeAt);
    } else if (round >= boxRound) {
      pushSum.send(message, numbers.length);
    } else if (round >= boxRound - delay) {
      pushSum.sendNoMass(message, lengthWithoutBox);
    } else {
      pushSum.send(message, lengthWithoutBox);
    }
  }

  @Override
  public void receive(Inbox inbox) {
    if (finished) {
      return;
    }
    pushSum.mix(inbox);
    for (int k = 0; k < inbox.size(); k++) {
      Message message = inbox.message(k);
      Vectors.raise(numbers, message.numbers(), magnitudeAt, message.length());
    }
    round++;
    if (round == boxRound + floodRounds) {
      judgeBox();
    } else if (round == floodRounds && boxRound >= floodRounds) {
      boxRound = Math.max(round + delay, forecast.plan(numbers[changeAt], allowed()));
    }
  }

  private void judgeBox() {
    double allowed = allowed();
    if (centre.spoilt(numbers[magnitudeAt], allowed)) {
      centre.forget(numbers);
      forecast.forget();
      beginMixing();
      return;
    }
    double error = box.measure(midpoint);
    centre.move(midpoint, numbers);
    forecast.observe(boxRound, error, numbers[changeAt], allowed);
    if (error > allowed) {
      boxRound = forecast.retry(round);
    } else { // NaN ends the average too
      centre.served(numbers[magnitudeAt]);
      finished = true;
    }
  }

  private double allowed() {
    return Rounding.floor(tolerance, numbers[magnitudeAt], Centre.FLOOR_ULPS);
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
    state.put(numbers, 0, dimension).put(pushSum.weight());
    centre.save(state);
    forecast.save(state);
    return state.array();
  }

  @Override
  public void restore(double[] state) {
    DoubleBuffer saved = SavedState.open(state, savedLength());
    pushSum.setWeight(saved.get(numbers, 0, dimension).get());
    centre.restore(saved);
    forecast.restore(saved);
  }

  private int savedLength() {
    return dimension + 1 + centre.savedLength() + Forecast.SAVED_LENGTH;
  }
}
