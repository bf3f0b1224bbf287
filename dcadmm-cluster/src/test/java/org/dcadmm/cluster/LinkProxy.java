package org.dcadmm.cluster;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A link on loopback that counts what it carries, and can delay, throttle, damage or cut it. */
public final class LinkProxy implements AutoCloseable {
  public final AtomicInteger connections = new AtomicInteger();

  /** Both ways together. */
  public final AtomicLong bytes = new AtomicLong();

  /** All that it has carried, if this is set. */
  public volatile @Nullable ByteArrayOutputStream recording;

  public volatile Duration delay = Duration.ZERO;
  public volatile long bytesPerSecond = Long.MAX_VALUE;

  /** Four times, after so many more bytes, it changes a byte or cuts the connection, in turn. */
  public volatile long bytesBetweenFaults = Long.MAX_VALUE;

  private final ServerSocket server;
  private final int target;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Chunk(long dueNanos, byte[] bytes) {}

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  public LinkProxy(int target) throws IOException {
    this.target = target;
    server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    start(this::accept, () -> {});
  }

  public int port() {
    return server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
    sockets.forEach(this::end);
    threads.shutdownNow();
  }

  private void accept() throws IOException {
    while (true) {
      Socket caller = server.accept();
      sockets.add(caller);
      connections.incrementAndGet();
      start(
          () -> {
            Socket called = new Socket(InetAddress.getLoopbackAddress(), target);
            sockets.add(called);
            carry(caller, called);
            carry(called, caller);
          },
          () -> end(caller));
    }
  }

  private void carry(Socket from, Socket to) throws IOException {
    to.setTcpNoDelay(true);
    BlockingQueue<Chunk> inFlight = new LinkedBlockingQueue<>();
    Runnable cut =
        () -> {
          end(from);
          end(to);
        };
    start(() -> read(from.getInputStream(), inFlight), cut);
    start(
        () -> {
          for (Chunk chunk = inFlight.take(); chunk.bytes.length > 0; chunk = inFlight.take()) {
            TimeUnit.NANOSECONDS.sleep(chunk.dueNanos - System.nanoTime());
            to.getOutputStream().write(chunk.bytes);
          }
          to.shutdownOutput();
        },
        cut);
  }

  private void read(InputStream in, BlockingQueue<Chunk> inFlight)
      throws IOException, InterruptedException {
    byte[] buffer = new byte[1 << 16];
    for (int size = in.read(buffer); size >= 0; size = in.read(buffer)) {
      ByteArrayOutputStream copy = recording;
      if (copy != null) {
        copy.write(buffer, 0, size);
      }
      long total = bytes.addAndGet(size);
      long faults = total / bytesBetweenFaults;
      if (faults <= 4 && faults > (total - size) / bytesBetweenFaults) {
        buffer[size - 1]++;
        if (faults % 2 == 0) {
          throw new IOException("cut");
        }
      }
      inFlight.add(new Chunk(System.nanoTime() + delay.toNanos(), Arrays.copyOf(buffer, size)));
      TimeUnit.NANOSECONDS.sleep(size * 1_000_000_000L / bytesPerSecond);
    }
    inFlight.add(new Chunk(0, new byte[0]));
  }

  private void start(Work work, Runnable onFailure) {
    threads.execute(
        () -> {
          try {
            work.run();
          } catch (IOException | InterruptedException | RuntimeException ended) {
            onFailure.run();
          }
        });
  }

  private void end(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException alreadyBroken) {
      // It is as closed as it can be.
    }
  }
}
