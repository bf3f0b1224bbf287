package org.dcadmm.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.Status;
import org.dcadmm.io.internal.document.Edits;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.problems.internal.readers.Suggestions;
import org.slf4j.LoggerFactory;

/** Reads one JSON request a line from standard input, and answers each with one line. */
final class SessionProtocol {
  /** What messages call a request. Its paths start from the working folder. */
  static final Path REQUEST = Path.of("request");

  /** Set by a program whose end should not wait for a solve that nobody will read. */
  private static final String STOP_AT_END = "dcadmm.stopAtEndOfInput";

  private static final List<String> VERBS =
      List.of("open", "set", "replace", "join", "leave", "solve", "stop", "connect");

  private static final Pattern STOP =
      Pattern.compile("\\s*\\{\\s*\"stop\"\\s*:\\s*\\{\\s*}\\s*}\\s*");
  private static final int READ_AHEAD = 16;
  private static final int POLL_MILLIS = 100;

  private final PrintWriter out;

  /** The lines that wait their turn, and last an empty one for the end of the input. */
  private final BlockingQueue<String> lines = new ArrayBlockingQueue<>(READ_AHEAD);

  private final AtomicInteger stops = new AtomicInteger();

  private SessionProtocol(PrintWriter out) {
    this.out = out;
  }

  /** Serves until the input ends or a signal comes. The service is told when to stop a solve. */
  static int serve(PrintWriter out, Function<BooleanSupplier, SessionService> maker) {
    SessionProtocol protocol = new SessionProtocol(out);
    InputStream in = System.in;
    return Interruption.guarding(
        signalled -> {
          try (SessionService service =
              maker.apply(() -> signalled.getAsBoolean() || protocol.stops.get() > 0)) {
            Thread reader = new Thread(() -> protocol.read(in), "dcadmm-requests");
            reader.setDaemon(true);
            reader.start();
            return protocol.answerAll(service, signalled);
          }
        });
  }

  /** Reads ahead of the answers, so that a request to stop reaches a solve under way. */
  private void read(InputStream input) {
    try {
      try {
        BufferedReader in =
            new BufferedReader(new InputStreamReader(input, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
          stops.addAndGet(STOP.matcher(line).matches() ? 1 : 0);
          if (!line.isBlank()) {
            lines.put(line.startsWith("\ufeff") ? " " + line.substring(1) : line);
          }
        }
      } catch (IOException broken) {
        // The writer has gone, as at the end of the input.
      } finally {
        stops.addAndGet(Boolean.getBoolean(STOP_AT_END) ? 1 : 0);
        lines.put("");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private int answerAll(SessionService service, BooleanSupplier signalled) {
    try {
      while (!signalled.getAsBoolean() && !out.checkError()) {
        String line = lines.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (line != null && line.isEmpty()) {
          service.finish();
          return Exit.DONE;
        } else if (line != null) {
          answer(line, service);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Exit.of(Status.INTERRUPTED);
  }

  private void answer(String line, SessionService service) {
    try {
      if (STOP.matcher(line).matches()) {
        stops.decrementAndGet();
      } else {
        Field request = Edits.parse(line, REQUEST);
        String verb = verb(request);
        if (verb.equals("solve")) {
          service.solve(request.section(List.of(verb)).required(verb, "{}"), this::deliver);
          return;
        } else if (verb.equals("stop")) {
          throw request.error("Write it as {\"stop\": {}}.");
        }
        service.change(verb, request);
      }
      write(new Json().put("ok", true));
    } catch (RuntimeException failure) {
      LoggerFactory.getLogger(SessionProtocol.class).debug("A request failed.", failure);
      write(
          new Json()
              .put("error", Failures.explain(failure))
              .put("refused", failure instanceof InvalidInputException));
    }
  }

  private static String verb(Field request) {
    String wanted = "an object with one of " + String.join(", ", VERBS);
    Set<String> keys = request.entries(wanted).keySet();
    return keys.stream()
        .filter(VERBS::contains)
        .findFirst()
        .orElseThrow(
            () ->
                keys.isEmpty()
                    ? request.error("It is empty. Give " + wanted + ".")
                    : request.error(
                        Field.quoted(keys.iterator().next())
                            + " is no request. "
                            + Suggestions.insteadOf(keys.iterator().next(), VERBS)));
  }

  private void deliver(Json result) {
    write(result);
    if (out.checkError()) {
      throw new SolveException("The result did not reach standard output.");
    }
  }

  private void write(Json reply) {
    try {
      reply.writeLineTo(out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
