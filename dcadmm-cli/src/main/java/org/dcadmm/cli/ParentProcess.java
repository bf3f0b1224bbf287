package org.dcadmm.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.dcadmm.cluster.internal.run.StoredResult;
import org.dcadmm.core.Result;

/**
 * How a host that {@code solve --processes} started answers to its parent. It leaves its result in
 * a file, and stops when its standard input closes, as it does if the parent is killed.
 */
final class ParentProcess {
  static final String PROPERTY = "dcadmm.resultFile";

  private final Path file;
  private volatile boolean ended;

  private ParentProcess(Path file) {
    this.file = file;
  }

  /** Returns nothing in a process that the user started. */
  static Optional<ParentProcess> asked() {
    Optional<ParentProcess> asked =
        Optional.ofNullable(System.getProperty(PROPERTY)).map(Path::of).map(ParentProcess::new);
    asked.ifPresent(
        parent -> {
          Thread watcher = new Thread(parent::awaitEndOfInput, "dcadmm-parent");
          watcher.setDaemon(true);
          watcher.start();
        });
    return asked;
  }

  boolean hasEnded() {
    return ended;
  }

  void write(Result result) {
    try {
      Files.write(file, StoredResult.encode(result));
    } catch (IOException e) {
      throw new UncheckedIOException(file + " cannot be written: " + e.getMessage() + ".", e);
    }
  }

  private void awaitEndOfInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException broken) {
      // The parent has gone, as at the end of the input.
    }
    ended = true;
  }
}
