package org.dcadmm.cluster.internal.run;

import java.util.List;
import java.util.function.Supplier;
import org.dcadmm.core.Progress;

/** Is told, on the solving thread, what a host is doing. */
public interface Observer {
  /** Names the hosts that have yet to come or have fallen silent, several times a second. */
  default void waitingFor(List<String> hosts) {}

  /** Is called when all hosts are present, and again after one has restarted. */
  default void met() {}

  /** Offers a view of this host's agents after an iteration. It is made on demand. */
  default void iterated(Supplier<Progress> progress) {}
}
