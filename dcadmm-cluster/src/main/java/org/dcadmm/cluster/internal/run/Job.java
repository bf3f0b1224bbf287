package org.dcadmm.cluster.internal.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.dcadmm.cluster.Host;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.WarmStart;
import org.jspecify.annotations.Nullable;

/**
 * All that one host is given, but for how to reach the others.
 *
 * @param hosts the names of all hosts, in order
 * @param problem its own agents, with the shared part
 */
public record Job(
    String name,
    List<String> hosts,
    Problem problem,
    List<Host.Link> links,
    Settings settings,
    @Nullable WarmStart warmStart,
    @Nullable Path checkpoints,
    Duration timeout,
    BooleanSupplier cancelled,
    IntConsumer listener) {

  /** Returns this host's place among the hosts. */
  int self() {
    return hosts.indexOf(name);
  }

  List<String> agents() {
    return problem.agents().stream().map(Agent::name).toList();
  }
}
