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

  private static final int LONGEST = 600;

  private final Set<String> given = new HashSet<>();

  /** Returns a message that may quote a stranger, cut short and without control characters. */
  static String clean(String message) {
    return (message.length() > LONGEST ? message.substring(0, LONGEST) + "..." : message)
        .replaceAll("\\p{Cc}", "?");
  }

  public synchronized void warn(String text) {
    String message = clean(text);
    if (given.size() < MOST && given.add(message)) {
      LOG.warn("{}", message);
    }
  }
}
