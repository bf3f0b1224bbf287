package org.dcadmm.cluster.internal.run;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.pekko.PekkoTransport;
import org.jspecify.annotations.Nullable;

/**
 * A session's connections to the other hosts, which are made again when they are of no more use.
 */
final class Presence implements AutoCloseable {
  /** What a host of a session says when the hosts meet, before the number of its last answer. */
  private static final String IN_SESSION = "session ";

  private @Nullable Mesh mesh;
  private List<?> place = List.of();
  private boolean met;

  /**
   * Returns the mesh. It is a new one after a failure, or if the hosts or their keys have changed.
   */
  Mesh mesh(Job job, long lastAnswer) {
    List<?> wanted = List.of(job.site(), job.outNeighbours(), job.timeout(), job.cancelled());
    if (mesh == null || mesh.isAborted() || !wanted.equals(place)) {
      close();
      mesh =
          new Mesh(
              job.site().hosts(),
              job.self(),
              (IN_SESSION + lastAnswer).getBytes(StandardCharsets.US_ASCII),
              job.timeout(),
              job.cancelled(),
              hosts -> {},
              listener -> new PekkoTransport(job.site(), job.timeout(), listener));
      mesh.connect(job.firstRoutes());
      place = wanted;
    }
    return mesh;
  }

  /** Meets the others unless it has, and returns the newest answer that one came with, or 0. */
  long meet(Job job) {
    if (met) {
      return 0;
    }
    Mesh open = Objects.requireNonNull(mesh);
    open.connect(job.firstRoutes());
    List<byte[]> said = open.meet(true);
    long newest = 0;
    for (int host = 0; host < said.size(); host++) {
      String text = new String(said.get(host), StandardCharsets.US_ASCII);
      if (!text.matches(IN_SESSION + "\\d{1,18}")) {
        throw new InvalidInputException(
            "Host '"
                + job.hosts().get(host)
                + "' runs one solve, but host '"
                + job.name()
                + "' has a session. Open a session on every host, or on none.");
      }
      newest = Math.max(newest, Long.parseLong(text.substring(IN_SESSION.length())));
    }
    met = true;
    return newest;
  }

  /** Notes that a host has restarted. */
  void meetAgain() {
    met = false;
  }

  @Override
  public void close() {
    if (mesh != null) {
      mesh.close();
    }
    mesh = null;
    met = false;
  }
}
