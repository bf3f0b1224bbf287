package org.dcadmm.cluster.internal.mesh;

import java.util.HashSet;
import java.util.Set;
import org.dcadmm.cluster.Host;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each distinct warning once, since a peer that is refused keeps on trying. */
public final class Warnings {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);
  private static final int MOST = 100;

  private final Set<String> given = new HashSet<>();

  public synchronized void warn(String message) {
    if (given.size() < MOST && given.add(message)) {
      LOG.warn("{}", message);
    }
  }
}
