package org.dcadmm.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.ToIntFunction;

/** Turns Ctrl-C or a termination signal into a request to stop, and waits for the result. */
final class Interruption {
  private static final int PATIENCE_SECONDS = 60;

  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile boolean requested;
  private volatile int exitCode = Exit.FAILED;

  private Interruption() {}

  /**
   * Runs work that watches the flag it is given, writes and flushes its output, and returns an exit
   * code. If a signal comes meanwhile, the process ends with that code.
   */
  static int guarding(ToIntFunction<BooleanSupplier> work) {
    Interruption interruption = new Interruption();
    Thread hook = new Thread(interruption::onSignal, "dcadmm-interruption");
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      interruption.exitCode = work.applyAsInt(() -> interruption.requested);
      return interruption.exitCode;
    } finally {
      interruption.finished.countDown();
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException shuttingDown) {
        // The hook is running, and ends the process.
      }
    }
  }

  private void onSignal() {
    requested = true;
    try {
      if (!finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        System.err.println(
            "dcadmm: The iteration did not end within "
                + PATIENCE_SECONDS
                + " seconds, so no result was written.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    // Exit would wait for this very hook, and the JVM's own code for a signal is 128 + its number.
    Runtime.getRuntime().halt(exitCode);
  }
}
