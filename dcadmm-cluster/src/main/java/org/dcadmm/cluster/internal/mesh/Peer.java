package org.dcadmm.cluster.internal.mesh;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.dcadmm.cluster.internal.wire.Frame;
import org.jspecify.annotations.Nullable;

/** What this host knows of another. The mesh's lock guards it. */
final class Peer {
  final int index;
  final String name;

  /** Its letters since it last opened a session. */
  final ArrayDeque<byte[]> letters = new ArrayDeque<>();

  /** Its earlier incarnations, whose frames may still be on the way. */
  private final Set<Long> retired = new HashSet<>();

  @Nullable Line line;
  OptionalLong session = OptionalLong.empty();

  /** How its terms differ from ours; null until they have come. */
  @Nullable List<String> differences;

  int version = Frame.VERSION;
  long silentNanos;
  boolean aborted;

  Peer(int index, String name) {
    this.index = index;
    this.name = name;
  }

  boolean isRetired(long incarnation) {
    return retired.contains(incarnation);
  }

  /** Forgets all that came from its last incarnation. */
  void replace(Line fresh) {
    if (line != null) {
      retired.add(line.theirs);
    }
    line = fresh;
    letters.clear();
    session = OptionalLong.empty();
    differences = null;
    version = Frame.VERSION;
  }

  boolean hasSpoken() {
    return differences != null || version != Frame.VERSION;
  }

  Optional<String> disagreement() {
    List<String> all =
        version != Frame.VERSION
            ? List.of(Terms.difference("the protocol version", "" + version, "" + Frame.VERSION))
            : Objects.requireNonNullElse(differences, List.of());
    return all.isEmpty()
        ? Optional.empty()
        : Optional.of("Host '" + name + "' differs: " + String.join("; ", all) + ".");
  }
}
