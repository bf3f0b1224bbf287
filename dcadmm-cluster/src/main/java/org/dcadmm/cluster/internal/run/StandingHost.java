package org.dcadmm.cluster.internal.run;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.HostSession;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.runtime.Plan;
import org.dcadmm.core.internal.runtime.SessionChanges;
import org.slf4j.LoggerFactory;

/** A host in a session: its own agents and links as they now stand. */
public final class StandingHost implements HostSession {
  private final StandingSolves solves;
  private Host host;

  public StandingHost(Host host) {
    Job job = checked(host);
    HostRun.warnings(job)
        .forEach(warning -> LoggerFactory.getLogger(Host.class).warn("{}", warning));
    this.host = host;
    solves = new StandingSolves(job);
  }

  @Override
  public Problem problem() {
    return host.problem();
  }

  @Override
  public void set(Problem changed) {
    SessionChanges.requireSameAgents(problem(), changed);
    become(host.withProblem(changed, host.links()));
  }

  @Override
  public void join(Agent agent, List<Link> links) {
    become(
        host.withProblem(
            SessionChanges.joined(problem(), agent, links),
            Stream.concat(
                    host.links().stream(),
                    links.stream().map(link -> new Host.Link(link.from(), link.to())))
                .toList()));
  }

  @Override
  public void leave(String agent) {
    become(
        host.withProblem(
            SessionChanges.without(problem(), agent),
            host.links().stream()
                .filter(link -> !link.from().equals(agent) && !link.to().equals(agent))
                .toList()));
  }

  @Override
  public void become(Host changed) {
    solves.listen(checked(changed));
    host = changed;
    solves.continuity.noteChange();
  }

  @Override
  public Result solve() {
    return solve(Job.of(host).settings());
  }

  @Override
  public Result solve(Settings settings) {
    return solve(settings, result -> {});
  }

  @Override
  public Result solve(Settings settings, Consumer<Result> keeper) {
    return solve(settings, Posing.of(problem()), keeper);
  }

  /** Solves a problem that is posed with the others, for which this host's own is a placeholder. */
  public Result solve(Settings settings, Posing posing, Consumer<Result> keeper) {
    return solves.solve(Job.of(host.withSettings(settings)), posing, keeper);
  }

  @Override
  public List<Host.Link> links() {
    return host.links();
  }

  @Override
  public long solves() {
    return solves.delivered;
  }

  @Override
  public void close() {
    solves.close();
  }

  private static Job checked(Host host) {
    Job job = Job.of(host);
    job.site().requireSafe();
    HostSetup.checked(job.problem(), Plan.of(job.settings(), job.agents().size(), 2));
    return job;
  }
}
