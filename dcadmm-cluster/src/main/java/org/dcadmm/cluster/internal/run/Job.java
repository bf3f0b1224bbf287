package org.dcadmm.cluster.internal.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Routes;
import org.dcadmm.cluster.internal.pekko.Site;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.WarmStart;
import org.jspecify.annotations.Nullable;

/**
 * All that one host is given.
 *
 * @param outNeighbours the hosts to dial until it is known where each agent is
 * @param problem its own agents, with the shared part
 */
public record Job(
    Site site,
    List<String> outNeighbours,
    Problem problem,
    List<Host.Link> links,
    Settings settings,
    @Nullable WarmStart warmStart,
    @Nullable Path checkpoints,
    Duration timeout,
    BooleanSupplier cancelled,
    IntConsumer listener) {
  private static volatile @Nullable Function<Host, Job> reader;

  /** Lets {@link Host} show the command line its job without exporting it. */
  public static void readHostsWith(Function<Host, Job> privateMethod) {
    reader = privateMethod;
  }

  public static Job of(Host host) {
    return Objects.requireNonNull(reader).apply(host);
  }

  Job with(Problem other) {
    return new Job(
        site,
        outNeighbours,
        other,
        links,
        settings,
        warmStart,
        checkpoints,
        timeout,
        cancelled,
        listener);
  }

  Job with(Settings other) {
    return new Job(
        site,
        outNeighbours,
        problem,
        links,
        other,
        warmStart,
        checkpoints,
        timeout,
        cancelled,
        listener);
  }

  /** Returns the job of one solve of a session, which saves no checkpoints as it goes. */
  Job starting(@Nullable WarmStart start) {
    return new Job(
        site, outNeighbours, problem, links, settings, start, null, timeout, cancelled, listener);
  }

  /** Returns whether the settings name a strategy that masks. */
  public boolean isMasked() {
    return settings.consensus().filter(HostSum::masks).isPresent();
  }

  /** Returns the connections to make until the hosts have met. */
  public Routes firstRoutes() {
    return Routes.beforeMeeting(site.hosts(), self(), outNeighbours);
  }

  String name() {
    return site.self().name();
  }

  /** Returns the names of all hosts, in order. */
  List<String> hosts() {
    return site.hosts().stream().map(Host.Address::name).toList();
  }

  /** Returns this host's place among the hosts. */
  int self() {
    return site.hosts().indexOf(site.self());
  }

  List<String> agents() {
    return problem.agents().stream().map(Agent::name).toList();
  }
}
