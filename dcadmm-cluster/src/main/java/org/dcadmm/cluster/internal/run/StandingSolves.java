package org.dcadmm.cluster.internal.run;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Disruption;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Digest;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.Result;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.internal.checkpoint.Fingerprint;
import org.dcadmm.core.internal.runtime.Continuity;
import org.dcadmm.core.internal.runtime.SolveResult;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The solves of a session on one host, each with all the others.
 *
 * <p>No answer is lost when a host restarts. All hosts hold an answer before any stores it, and all
 * have stored it before any hands it over. So if one has handed it over, or comes back with it, the
 * others have it too. Otherwise they solve again.
 */
final class StandingSolves implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);

  /** A refusal that every host has made at the same step, so that they are still in step. */
  private static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1;

    final InvalidInputException reason;

    Refused(InvalidInputException reason) {
      this.reason = reason;
    }
  }

  final Continuity continuity;
  long delivered;

  private final Presence presence = new Presence();
  private final @Nullable Path folder;
  private List<byte[]> descriptions = List.of();

  /** The answer that was on disk when the session was opened, until the first solve. */
  private Optional<LastAnswer> owed = Optional.empty();

  /** An answer that all hosts agreed on, but that the user has yet to get. */
  private @Nullable Result held;

  /** Whether all hosts have asked for the solve, and so must be told if this one gives it up. */
  private boolean begun;

  StandingSolves(Job job) {
    folder = job.checkpoints();
    continuity = new Continuity(job.warmStart());
    continuity.noteChange();
    if (folder != null) {
      owed = LastAnswer.owed(folder);
      Path kept = folder;
      owed.or(() -> LastAnswer.delivered(kept))
          .ifPresent(
              last -> {
                delivered = last.number();
                descriptions = last.descriptions();
                continuity.startFrom(
                    StoredResult.decode(last.result(), List.of(), job.settings()).warmStart());
              });
    }
    listen(job);
  }

  void listen(Job job) {
    presence.mesh(job, delivered);
  }

  /** Solves the posed problem in place of the job's own, and hands the result to the keeper. */
  Result solve(Job job, Posing posing, Consumer<Result> keeper) {
    Result result = owedAnswer(job, posing).orElseGet(() -> withOthers(job, posing));
    keeper.accept(result);
    if (folder != null) {
      LastAnswer.markDelivered(folder);
    }
    return result;
  }

  @Override
  public void close() {
    presence.close();
    if (folder != null) {
      LastAnswer.dropDelivered(folder);
    }
  }

  private Optional<Result> owedAnswer(Job job, Posing posing) {
    Optional<LastAnswer> last = owed.filter(one -> one.question() == question(job, posing));
    owed = Optional.empty();
    return last.map(
        one ->
            StoredResult.decode(
                one.result(), posing.problem(one.descriptions()).names(), job.settings()));
  }

  private Result withOthers(Job job, Posing posing) {
    Mesh mesh = presence.mesh(job, delivered);
    held = null;
    try {
      Result result = untilAnswered(job, posing, mesh);
      delivered++;
      return result;
    } catch (Refused refused) {
      throw refused.reason;
    } catch (Disruption disruption) {
      return endAfter(disruption, job, mesh);
    } catch (RuntimeException | Error failure) {
      // A host that has described its data sends no more of it, so it keeps the reason to itself.
      boolean refused = failure instanceof InvalidInputException;
      mesh.abort(
          refused ? Disruption.Kind.REFUSED : Disruption.Kind.FAILED,
          posing.description().length == 0 && (refused || failure instanceof SolveException)
              ? String.valueOf(failure.getMessage())
              : HostRun.OWN_FAULT);
      presence.close();
      throw failure;
    } finally {
      mesh.restoreInterrupt();
    }
  }

  private Result untilAnswered(Job job, Posing posing, Mesh mesh) {
    while (true) {
      try {
        begun = false;
        long broughtBack = presence.meet(job);
        if (held != null && broughtBack > delivered) {
          return held;
        }
        List<Asking> all =
            mesh.allGather(
                new Asking(delivered, held != null, continuity.hasChanged(), posing.description())
                    .encode(),
                Asking::decode,
                true);
        long newest = all.stream().mapToLong(Asking::delivered).max().orElseThrow();
        if (held != null && newest > delivered) {
          return held;
        } else if (all.stream().noneMatch(one -> one.holdsNext() && newest > one.delivered())) {
          delivered = newest;
          held = null;
          begun = true;
          return answer(job, posing, all, mesh);
        }
      } catch (Disruption disruption) {
        if (disruption.kind() != Disruption.Kind.RESTART) {
          throw disruption;
        }
        presence.meetAgain();
      }
    }
  }

  private Result answer(Job given, Posing posing, List<Asking> all, Mesh mesh) {
    long began = System.nanoTime();
    DoubleSupplier seconds = () -> (System.nanoTime() - began) / 1e9;
    Job posed = pose(given, posing, all, mesh);
    Job job = posed.starting(CommonStart.agree(continuity.start(posed.problem()), posed, mesh));
    HostSetup setup = new HostSetup(job);
    Attempt attempt;
    try {
      attempt =
          new Attempt(
              setup,
              mesh,
              () -> HostRun.stopRequest(job, mesh, seconds.getAsDouble()),
              seconds,
              List.of());
    } catch (InvalidInputException misfit) {
      throw new Refused(misfit);
    }
    SolveResult result = (SolveResult) attempt.agreeOn(attempt.runRounds(continuity));
    attempt.drain();
    posing.finish(result, attempt::sum);
    continuity.keep(result, attempt.network, job.settings());
    held = result;
    mesh.allGather(new byte[0], done -> done);
    if (folder != null) {
      new LastAnswer(
              delivered + 1, question(given, posing), descriptions, StoredResult.encode(result))
          .owe(folder);
    }
    mesh.allGather(new byte[0], done -> done);
    return result;
  }

  /** Returns the job with its real problem. If any host refuses to make that, all do. */
  private Job pose(Job job, Posing posing, List<Asking> all, Mesh mesh) {
    List<byte[]> described = all.stream().map(Asking::description).toList();
    if (all.stream().anyMatch(Asking::changed)) {
      continuity.noteChange();
    }
    if (described.stream().allMatch(one -> one.length == 0)) {
      return job;
    } else if (!Arrays.deepEquals(described.toArray(), descriptions.toArray())) {
      continuity.startFrom(null);
      descriptions = described;
    }
    Job posed = job;
    String refusal = "";
    try {
      posed = job.with(posing.problem(described));
    } catch (InvalidInputException own) {
      refusal = String.valueOf(own.getMessage());
    }
    List<String> refusals =
        mesh.allGather(new Encoder(64).text(refusal).toBytes(), part -> new Decoder(part).text());
    for (int host = 0; host < refusals.size(); host++) {
      if (!refusals.get(host).isEmpty()) {
        throw new Refused(
            new InvalidInputException(
                refusal.isEmpty()
                    ? "Host '"
                        + job.hosts().get(host)
                        + "' refused the solve: "
                        + refusals.get(host)
                    : refusal));
      }
    }
    return posed;
  }

  /** To hosts that have not asked for the solve, one that leaves it unbegun has only restarted. */
  private Result endAfter(Disruption disruption, Job job, Mesh mesh) {
    boolean quietly = !begun && !mesh.isAborted();
    if (!quietly) {
      mesh.abort(disruption.kind(), disruption.reason());
    }
    presence.close();
    Result agreed = held;
    delivered += agreed == null ? 0 : 1;
    if (quietly) {
      listen(job);
    }
    if (agreed != null) {
      LOG.warn(
          "The hosts had agreed on this result before they lost touch. {}", disruption.reason());
      return agreed;
    } else if (disruption.kind() == Disruption.Kind.CANCELLED) {
      return HostResults.unstarted(job.starting(null), disruption.reason());
    }
    throw disruption.kind() == Disruption.Kind.REFUSED
        ? new InvalidInputException(disruption.reason())
        : new SolveException(disruption.reason());
  }

  private static long question(Job job, Posing posing) {
    return Digest.of(
        new Encoder(64)
            .numbers(Fingerprint.of(job.problem()).toArray())
            .numbers(job.settings().tolerance())
            .bytes(posing.description()));
  }
}
