package org.dcadmm.cluster.internal.run;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Disruption;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.mesh.Transport;
import org.dcadmm.cluster.internal.wire.Subject;
import org.dcadmm.core.Result;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.Status;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One host from start to end: session after session, until one yields a result for all. */
public final class HostRun {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);

  private final Job job;
  private final Premises premises;
  private final @Nullable Vault vault;
  private OptionalLong began = OptionalLong.empty();
  private @Nullable Session latest;

  /** A result that all hosts agreed on, which not all may have secured yet. */
  private @Nullable Result agreed;

  /** Refuses, before any port is opened, whatever this host can tell is wrong by itself. */
  public HostRun(Job job) {
    this.job = job;
    premises = new Premises(job);
    vault =
        job.checkpoints() == null
            ? null
            : new Vault(job.checkpoints(), premises.own, job.settings());
    if (vault != null) {
      vault.requireOwn();
      agreed =
          vault
              .result(premises.terms)
              .map(bytes -> StoredResult.decode(bytes, job.problem().names(), job.settings()))
              .orElse(null);
    }
  }

  public Result run(Transport.Opener opener, Consumer<Result> keeper) {
    Result result;
    try (Mesh mesh =
        new Mesh(job.hosts(), job.name(), premises.terms, job.timeout(), job.cancelled())) {
      mesh.open(opener);
      result = solveOrAbort(mesh);
    }
    keeper.accept(result);
    if (vault != null) {
      vault.dropResult();
    }
    return result;
  }

  private Result solveOrAbort(Mesh mesh) {
    try {
      return solveThroughRestarts(mesh);
    } catch (Disruption disruption) {
      return endAfter(disruption, mesh);
    } catch (InvalidInputException refusal) {
      mesh.abort(Disruption.Kind.REFUSED, String.valueOf(refusal.getMessage()));
      throw refusal;
    } catch (RuntimeException | Error failure) {
      mesh.abort(
          Disruption.Kind.FAILED,
          failure instanceof SolveException ? String.valueOf(failure.getMessage()) : failure + ".");
      throw failure;
    }
  }

  private Result solveThroughRestarts(Mesh mesh) {
    while (true) {
      try {
        Session session = new Session(premises, mesh, vault, () -> stopRequest(mesh));
        begin(session);
        Result result = session.solve(this::seconds);
        secure(result, mesh);
        return result;
      } catch (Disruption disruption) {
        if (disruption.kind() != Disruption.Kind.RESTART) {
          throw disruption;
        }
      }
    }
  }

  private void begin(Session session) {
    latest = session;
    agreed = null;
    if (vault != null) {
      vault.dropResult();
    }
    if (began.isEmpty()) {
      began = OptionalLong.of(System.nanoTime());
    }
  }

  /** No host leaves before every other could do without it, even if killed the next moment. */
  private void secure(Result result, Mesh mesh) {
    agreed = result;
    if (vault != null) {
      vault.keepResult(premises.terms, StoredResult.encode(result));
    }
    mesh.sendToAll(Subject.DONE.letter().toBytes());
    mesh.others().forEach(host -> mesh.receive(host, Subject.DONE::read));
  }

  private Result endAfter(Disruption disruption, Mesh mesh) {
    if (agreed != null && disruption.kind() != Disruption.Kind.REFUSED) {
      LOG.warn(
          "The hosts had agreed on this result before they lost touch. {}", disruption.reason());
      return agreed;
    } else if (disruption.kind() == Disruption.Kind.CANCELLED) {
      return latest == null
          ? Findings.unstarted(premises, disruption.reason())
          : latest.abandon(disruption.reason());
    }
    mesh.abort(disruption.kind(), disruption.reason());
    throw disruption.kind() == Disruption.Kind.REFUSED
        ? new InvalidInputException(disruption.reason())
        : new SolveException(disruption.reason());
  }

  private Optional<Status> stopRequest(Mesh mesh) {
    if (mesh.isCancelled()) {
      return Optional.of(Status.INTERRUPTED);
    }
    return job.settings()
        .timeLimit()
        .filter(limit -> seconds() > limit.getSeconds() + limit.getNano() / 1e9)
        .map(limit -> Status.TIME_LIMIT);
  }

  /** Returns the time since the hosts first met. */
  private double seconds() {
    return (System.nanoTime() - began.orElseThrow()) / 1e9;
  }
}
