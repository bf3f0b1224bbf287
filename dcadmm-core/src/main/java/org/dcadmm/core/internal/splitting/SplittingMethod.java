package org.dcadmm.core.internal.splitting;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.iteration.Iterate;
import org.dcadmm.core.internal.iteration.Method;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.scaling.Equilibration;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.theory.Observations;
import org.dcadmm.core.internal.verify.Ending;
import org.jspecify.annotations.Nullable;

/**
 * What the two splitting methods share around their loops: termination, and the runtime's
 * questions.
 */
public abstract class SplittingMethod<A extends SplittingAgent> implements Method {
  protected final Monitor monitor;
  protected final Settings settings;
  protected final Termination termination;
  private @Nullable Agents<A> agents;

  /** The accuracy asked of the last average. */
  protected double eta;

  protected SplittingMethod(Monitor monitor, Settings settings, Termination termination) {
    this.monitor = monitor;
    this.settings = settings;
    this.termination = termination;
  }

  /** Returns new agents, which have exchanged nothing yet. */
  protected abstract Agents<A> create();

  /** Agrees on what the first iteration needs. */
  protected abstract void setUp(Agents<A> agents, List<Start> starts);

  /** Iterates until the run ends. */
  protected abstract Ending loop();

  /** Returns how the run ends after the iteration just done, if it does. */
  protected abstract Optional<Ending> check();

  @Override
  public final Ending solve(Agents<Start> starts) {
    begin(starts.list());
    Optional<Ending> atOnce =
        starts.any().hasDuals()
            ? termination.checkStart(agents(), starts.list())
            : Optional.empty();
    return atOnce.orElseGet(this::loop);
  }

  @Override
  public final Ending resume(Agents<Start> starts, Runnable restore) {
    agents = create();
    restore.run();
    return check().orElseGet(this::loop);
  }

  protected final void begin(List<Start> starts) {
    Agents<A> fresh = create();
    fresh.each(starts, (agent, start) -> agent.model.separable.clip(start.x()));
    setUp(fresh, starts);
    agents = fresh;
  }

  /** Agrees on the units, with each agent's vote on the full metric. */
  protected final void equilibrate(
      Agents<A> fresh, List<Start> starts, ToDoubleFunction<LocalModel> vote) {
    Agents<Equilibration> all = fresh.map(agent -> agent.scaling);
    all.each(starts, (scaling, start) -> scaling.measure(start.x(), vote));
    Equilibration.run(all);
  }

  protected final Agents<A> agents() {
    return Objects.requireNonNull(agents);
  }

  @Override
  public final boolean hasBegun() {
    return agents != null;
  }

  @Override
  public final Ending cutOff(Status status, Optional<Collectives> observer) {
    if (observer.isPresent()) {
      try {
        return new KktCheck(agents().on(observer.get()), settings.tolerance(), true).ending(status);
      } catch (Halt alsoHere) {
        // The objective that ended the run fails at the estimate too, so nothing can be measured.
      }
    }
    return Ending.stopped(
        status,
        Residuals.UNKNOWN,
        agents().list().stream()
            .map(agent -> agent.model.solution(agent.estimate, new double[agent.estimate.length]))
            .toList());
  }

  @Override
  public final Iterate iterate(int agent) {
    return agents().list().get(agent).iterate(eta);
  }

  @Override
  public final Start remember(int agent) {
    return agents().list().get(agent).remember();
  }

  @Override
  public void transfer(int agent, StateCodec codec) {
    agents().list().get(agent).transfer(codec);
    termination.transfer(codec);
    eta = codec.number(eta);
  }

  @Override
  public final Observations observations(int agent) {
    return agents().list().get(agent).observations;
  }
}
