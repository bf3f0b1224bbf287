package org.dcadmm.cli;

import java.util.function.Consumer;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.output.Json;

/** What answers the requests of a session. A refusal is thrown, and changes nothing. */
interface SessionService extends AutoCloseable {
  /** Does what a request other than {@code solve} asks. */
  void change(String verb, Field request);

  /** Solves, and hands over the reply, which counts as delivered when that returns. */
  void solve(Field options, Consumer<Json> reply);

  /** Is told that the input has ended, and the session with it. */
  default void finish() {}

  @Override
  void close();
}
