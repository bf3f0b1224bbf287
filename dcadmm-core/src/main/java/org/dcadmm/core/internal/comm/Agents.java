package org.dcadmm.core.internal.comm;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The agents of one process, for code that is written once for all of them, as an MPI program is.
 *
 * <p>A step at one agent reads that agent alone. A loop branches only on reduced values, which it
 * may read from any agent, so every host takes the same branch.
 *
 * @param <A> what a method keeps at each agent
 */
public final class Agents<A> {
  /** The accuracy of inexact sums, as a share of their largest terms, unless one is asked for. */
  private static final double FINE = 1e-13;

  private final List<A> list;
  private final Collectives collectives;

  public Agents(List<A> list, Collectives collectives) {
    this.list = list;
    this.collectives = collectives;
  }

  /** Runs a step at every agent. */
  public void each(Consumer<A> step) {
    collectives.exchanges.engine.compute(k -> step.accept(list.get(k)));
  }

  /** Returns what each agent makes of its own state. */
  public <B> Agents<B> map(Function<A, B> maker) {
    return mapIndexed((agent, k) -> maker.apply(agent));
  }

  /** As {@link #map}, with each agent's position in this process. */
  public <B> Agents<B> mapIndexed(BiFunction<A, Integer, B> maker) {
    List<B> made = new ArrayList<>(Collections.nCopies(list.size(), null));
    collectives.exchanges.engine.compute(k -> made.set(k, maker.apply(list.get(k), k)));
    return new Agents<>(made, collectives);
  }

  /** Runs a step at every agent, with what another view holds for the same agent. */
  public <B> void each(List<B> others, BiConsumer<A, B> step) {
    collectives.exchanges.engine.compute(k -> step.accept(list.get(k), others.get(k)));
  }

  /** As {@link #map}, with what another view holds for the same agent. */
  public <B, C> Agents<C> map(List<B> others, BiFunction<A, B, C> maker) {
    return mapIndexed((agent, k) -> maker.apply(agent, others.get(k)));
  }

  /** Replaces the parts that each agent offers by their sums and maxima over all agents. */
  public void allReduce(BiConsumer<A, Payload> offer) {
    allReduce(FINE, offer);
  }

  /** As above. An inexact strategy finds each mean to the given share of its largest term. */
  public void allReduce(double accuracy, BiConsumer<A, Payload> offer) {
    Payload[] payloads =
        IntStream.range(0, list.size())
            .mapToObj(k -> new Payload(collectives.isMasked(), collectives.keysOf(k)))
            .toArray(Payload[]::new);
    collectives.exchanges.engine.compute(k -> offer.accept(list.get(k), payloads[k]));
    collectives.allReduce(payloads, accuracy);
  }

  /** Returns the greatest of each of some values over all agents. */
  public double[] maxima(Function<A, double[]> values) {
    Agents<double[]> own = map(values);
    own.allReduce((mine, payload) -> payload.max(mine));
    return own.any();
  }

  /**
   * As {@link #maxima}, in the exchange that ends the set-up.
   *
   * @throws SetUpRecord.Outdated if a session's set-up must start again
   */
  public double[] endSetUp(Function<A, double[]> values) {
    Agents<double[]> own = map(values);
    return collectives.endSetUp(own.arrays(mine -> mine)).orElseGet(() -> own.maxima(mine -> mine));
  }

  /** Ends the set-up, if that is still to do. Only a session needs an exchange for it. */
  public void endSetUp() {
    collectives.endSetUp(new double[list.size()][0]);
  }

  /** Returns the sum of each of some terms over all agents. */
  public double[] sums(Function<A, double[]> terms) {
    Agents<double[]> own = map(terms);
    own.allReduce((mine, payload) -> payload.sum(mine));
    return own.any();
  }

  /** Replaces values by their mean, with the same bits at every agent and within the tolerance. */
  public void agreeOnMean(Function<A, double[]> values, double tolerance) {
    collectives.agreeOnMean(arrays(values), tolerance);
  }

  /** Replaces each of some values by the middle of its range over all agents. */
  public void agreeOnMidpoint(Function<A, double[]> values) {
    collectives.agreeOnMidpoint(arrays(values));
  }

  /** Runs the strategy once on each agent's channel, with maxima riding on the same messages. */
  public void average(
      Function<A, Channel> channel, double tolerance, Function<A, double[]> maxima) {
    collectives.average(list.stream().map(channel).toList(), tolerance, arrays(maxima));
  }

  /**
   * As {@link #average}, repeating a strategy that promises no accuracy until it has reached it.
   */
  public void averageWithin(
      Function<A, Channel> channel, double tolerance, Function<A, double[]> maxima) {
    collectives.averageWithin(list.stream().map(channel).toList(), tolerance, arrays(maxima));
  }

  /** Returns an agent, from which to read what is the same at all of them. */
  public A any() {
    return list.get(0);
  }

  /** Returns all of them, for the runtime to report on. */
  public List<A> list() {
    return list;
  }

  public Collectives collectives() {
    return collectives;
  }

  /** Returns the same agents on other collectives. */
  public Agents<A> on(Collectives other) {
    return new Agents<>(list, other);
  }

  /** Returns the rounds that the last exchange took. */
  public long lastRounds() {
    return collectives.exchanges.lastRounds();
  }

  private double[][] arrays(Function<A, double[]> part) {
    return list.stream().map(part).toArray(double[][]::new);
  }
}
