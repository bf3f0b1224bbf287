package org.dcadmm.core.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Session;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.theory.NetworkCheck;

/** A session with all agents in this process. */
public final class LocalSession implements Session {
  private final Settings settings;
  private final LocalRun.Options options;
  private final Continuity continuity;
  private Problem problem;
  private Network network;

  public LocalSession(Problem problem, Network given, Settings settings, LocalRun.Options options) {
    if (options.checkpoints() != null) {
      throw new InvalidInputException(
          "A checkpoint belongs to one problem, and a session has many. Open the session without checkpoints.");
    }
    this.settings = settings;
    this.options = options;
    this.problem = problem;
    continuity = new Continuity(options.warmStart());
    network = NetworkCheck.aligned(given, names(problem));
    LocalRun.requireRunnable(problem, network, settings);
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public void set(Problem changed) {
    SessionChanges.requireSameAgents(problem, changed);
    adopt(changed, network);
  }

  @Override
  public void join(Agent agent, List<Link> links) {
    Problem larger = SessionChanges.joined(problem, agent, links);
    List<Link> all = new ArrayList<>(SessionChanges.links(network, names(problem)));
    all.addAll(links);
    adopt(larger, SessionChanges.network(names(larger), all));
  }

  @Override
  public void leave(String agent) {
    Problem smaller = SessionChanges.without(problem, agent);
    List<Link> rest =
        SessionChanges.links(network, names(problem)).stream()
            .filter(link -> !link.from().equals(agent) && !link.to().equals(agent))
            .toList();
    adopt(smaller, SessionChanges.network(names(smaller), rest));
  }

  @Override
  public Result solve() {
    return solve(settings);
  }

  @Override
  public Result solve(Settings once) {
    SolveResult result =
        LocalRun.solve(
            problem,
            network,
            once,
            new LocalRun.Options(
                options.listener(), options.cancelled(), continuity.start(problem), null),
            continuity.takeSetUp(network, once));
    continuity.keep(result, network, once);
    return result;
  }

  @Override
  public void close() {}

  private void adopt(Problem changed, Network links) {
    LocalRun.requireRunnable(changed, links, settings);
    problem = changed;
    network = links;
    continuity.noteChange();
  }

  private static List<String> names(Problem problem) {
    return SessionChanges.names(problem);
  }
}
