package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a task for each agent, on a pool when the work outweighs the hand-off. Agents share no
 * state, so neither the choice nor the order affects any result.
 */
public final class Workers implements AutoCloseable {
  private final int threads;
  private @Nullable ExecutorService pool;

  public Workers(int threads) {
    this.threads = threads;
  }

  /**
   * Runs {@code task} for 0 to count − 1, in parallel if asked. If several fail, the failure of the
   * lowest index is thrown, as it would be on one thread.
   */
  public void run(int count, boolean parallel, IntConsumer task) {
    if (!parallel || threads == 1 || count == 1) {
      for (int i = 0; i < count; i++) {
        task.accept(i);
      }
      return;
    }
    int helpers = Math.min(threads, count) - 1;
    Batch batch = new Batch(count, Math.max(1, count / (32 * threads)), task);
    CompletableFuture<?>[] running = new CompletableFuture<?>[helpers];
    Arrays.setAll(running, i -> CompletableFuture.runAsync(batch, pool()));
    batch.run();
    CompletableFuture.allOf(running).join();
    batch.rethrow();
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdown();
    }
  }

  private ExecutorService pool() {
    if (pool == null) {
      pool = Executors.newFixedThreadPool(threads - 1, Workers::daemon);
    }
    return pool;
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "dcadmm-worker");
    thread.setDaemon(true);
    return thread;
  }

  private static final class Batch implements Runnable {
    private final AtomicInteger next = new AtomicInteger();
    private final int count;
    private final int chunk;
    private final IntConsumer task;
    private volatile int failedAt = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    Batch(int count, int chunk, IntConsumer task) {
      this.count = count;
      this.chunk = chunk;
      this.task = task;
    }

    @Override
    public void run() {
      for (int first = next.getAndAdd(chunk); first < count; first = next.getAndAdd(chunk)) {
        for (int i = first; i < Math.min(count, first + chunk) && i < failedAt; i++) {
          try {
            task.accept(i);
          } catch (RuntimeException | Error e) {
            fail(i, e);
          }
        }
      }
    }

    private synchronized void fail(int index, Throwable cause) {
      if (index < failedAt) {
        failedAt = index;
        failure = cause;
      }
    }

    synchronized void rethrow() {
      if (failure instanceof RuntimeException exception) {
        throw exception;
      } else if (failure instanceof Error error) {
        throw error;
      }
    }
  }
}
