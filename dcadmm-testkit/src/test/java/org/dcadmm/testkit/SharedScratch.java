package org.dcadmm.testkit;

import java.util.concurrent.CountDownLatch;

/** Passes a number through a field, and holds the first callers there so that they surely race. */
final class SharedScratch {
  private final CountDownLatch written = new CountDownLatch(4);
  private volatile double scratch;

  double echo(double value) {
    scratch = value;
    written.countDown();
    try {
      written.await();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    return scratch;
  }
}
