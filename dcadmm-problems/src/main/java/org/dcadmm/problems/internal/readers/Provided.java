package org.dcadmm.problems.internal.readers;

import java.util.Map;
import java.util.Optional;

/** A set that a reader makes without a provider, and that can say which provider would make it. */
public interface Provided {
  /** Returns that provider's name and its parameters, unless there is none. */
  Optional<Map.Entry<String, Map<String, ?>>> recipe();
}
