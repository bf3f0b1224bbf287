package org.dcadmm.cluster;

import java.util.List;
import java.util.function.Consumer;
import org.dcadmm.core.Result;
import org.dcadmm.core.Session;
import org.dcadmm.core.Settings;

/**
 * One host's part in a session. It changes only its own agents, and sends none of their data. A
 * solve begins when every host has asked for it. Only then can the hosts tell whether their links
 * and shared parts fit, so a solve that refuses them leaves the session open to be mended. The
 * framework implements this.
 */
public interface HostSession extends Session {
  /**
   * Goes on as another description of this host: with other hosts, links, agents or settings. When
   * a host or an agent elsewhere joins or leaves, each host whose lists change calls this before
   * its next solve. The last answer is kept.
   */
  void become(Host changed);

  /**
   * Solves, and hands the result to {@code keeper} before returning it. A host with checkpoints
   * that is killed before the keeper returns gets that result from its next solve of the same
   * problem.
   *
   * @throws org.dcadmm.core.SolveException if a host stays away, or an agent on any host throws
   */
  Result solve(Settings settings, Consumer<Result> keeper);

  /** Returns the links that start or end at this host's agents. */
  List<Host.Link> links();

  /** Returns the number of the last solve, counted from 1 and alike on all hosts. */
  long solves();
}
