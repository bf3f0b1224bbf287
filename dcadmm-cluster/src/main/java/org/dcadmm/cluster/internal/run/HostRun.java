package org.dcadmm.cluster.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Disruption;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.pekko.PekkoTransport;
import org.dcadmm.core.Result;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.runtime.SolveResult;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One host from start to end: attempt after attempt, until one yields a result for all. */
public final class HostRun {
  /** All that the others are told of a fault in a host's own data or files. */
  public static final String OWN_FAULT = "It cannot go on. Only its own output says why.";

  private static final Logger LOG = LoggerFactory.getLogger(Host.class);
  private static final int FEWEST_MASKED_HOSTS = 3;

  private final Job job;
  private final byte[] description;
  private final Function<List<byte[]>, Host> build;
  private String resumeCommand = "";
  private final List<Observer> observers = new ArrayList<>();
  private BiConsumer<Result, UnaryOperator<double[]>> afterRounds = (result, total) -> {};
  private List<byte[]> descriptions = List.of();
  private @Nullable HostSetup setup;
  private OptionalLong began = OptionalLong.empty();

  /** What this host's own agents had when they had got furthest. */
  private @Nullable SolveResult lastPoint;

  /** A result that all hosts agreed on, which not all may have secured yet. */
  private @Nullable Result agreed;

  /** Refuses, before any port is opened, whatever this host can tell is wrong by itself. */
  public HostRun(Host host) {
    this(host, new byte[0], all -> host);
    descriptions = job.hosts().stream().map(name -> description).toList();
    prepare(host);
  }

  /**
   * Prepares a host whose problem depends on something small from every host, such as the columns
   * of its data.
   *
   * @param host gives the addresses, TLS, timeout and cancellation. Its problem is a placeholder
   * @param build makes the host that runs from all hosts' descriptions, in their order. It is
   *     called again if a host restarts with another. An {@link InvalidInputException} from it
   *     refuses the run on every host
   */
  public HostRun(Host host, byte[] description, Function<List<byte[]>, Host> build) {
    job = Job.of(host);
    job.site().requireSafe();
    this.description = description;
    this.build = build;
  }

  /** Sets what the user is told to run on this host after another is lost. */
  public HostRun resumedBy(String command) {
    resumeCommand = command;
    return this;
  }

  public HostRun observedBy(Observer value) {
    observers.add(value);
    return this;
  }

  /** Returns what the user should know before anything is sent. */
  public static List<String> warnings(Job job) {
    int hosts = job.hosts().size();
    return job.isMasked() && hosts < FEWEST_MASKED_HOSTS
        ? List.of(
            "The sums are masked, but fewer than three hosts stand behind the agents. "
                + (hosts == 1
                    ? "This one holds every term, so the masks hide nothing."
                    : "Each of the two can take its own terms from a total, and is left with the other's. Add a third host."))
        : List.of();
  }

  /**
   * Gives a step the result that the hosts agree on, and a way to add up an array from each, as all
   * must then ask alike. A strategy that masks hides the terms.
   */
  public HostRun summing(BiConsumer<Result, UnaryOperator<double[]>> step) {
    afterRounds = step;
    return this;
  }

  /** Runs as {@link Host#run(Consumer)} does. */
  public Result run(Consumer<Result> keeper) {
    warnings(setup == null ? job : setup.job).forEach(warning -> LOG.warn("{}", warning));
    try (Mesh mesh =
        new Mesh(
            job.site().hosts(),
            job.self(),
            description,
            job.timeout(),
            job.cancelled(),
            hosts -> observers.forEach(observer -> observer.waitingFor(hosts)),
            listener -> new PekkoTransport(job.site(), job.timeout(), listener))) {
      mesh.connect(job.firstRoutes());
      Result result;
      try {
        result = solveOrAbort(mesh);
      } catch (Disruption disruption) {
        result = endAfter(disruption, mesh, keeper);
      }
      keeper.accept(result);
      checkpoints().ifPresent(HostCheckpoints::dropResult);
      return result;
    }
  }

  private HostSetup prepare(Host host) {
    HostSetup fresh = new HostSetup(Job.of(host));
    setup = fresh;
    lastPoint = null;
    agreed =
        checkpoints()
            .flatMap(store -> store.result(fresh.common))
            .map(bytes -> StoredResult.decode(bytes, host.problem().names(), fresh.job.settings()))
            .orElse(null);
    return fresh;
  }

  private Result solveOrAbort(Mesh mesh) {
    while (true) {
      try {
        return solve(mesh);
      } catch (Disruption disruption) {
        if (disruption.kind() != Disruption.Kind.RESTART) {
          throw disruption;
        }
      } catch (InvalidInputException refusal) {
        mesh.abort(Disruption.Kind.REFUSED, String.valueOf(refusal.getMessage()));
        throw refusal;
      } catch (RuntimeException | Error failure) {
        mesh.abort(
            Disruption.Kind.FAILED,
            failure instanceof SolveException
                ? String.valueOf(failure.getMessage())
                : failure + ".");
        throw failure;
      }
    }
  }

  private Result solve(Mesh mesh) {
    List<byte[]> described = mesh.meet();
    observers.forEach(Observer::met);
    if (!Arrays.deepEquals(described.toArray(), descriptions.toArray())) {
      descriptions = described;
      Host built = build.apply(described);
      onOwnData(mesh, () -> prepare(built));
    }
    HostSetup own = Objects.requireNonNull(setup);
    Attempt attempt =
        new Attempt(
            own, mesh, () -> stopRequest(own.job, mesh, seconds()), this::seconds, observers);
    agreed = null;
    checkpoints().ifPresent(HostCheckpoints::dropResult);
    if (began.isEmpty()) {
      began = OptionalLong.of(System.nanoTime());
    }
    SolveResult point = onOwnData(mesh, attempt::runRounds);
    if (lastPoint == null || point.iterations() >= lastPoint.iterations()) {
      lastPoint = point;
    }
    Result result = attempt.agreeOn(point);
    onOwnData(
        mesh,
        () -> {
          afterRounds.accept(result, attempt::sum);
          return result;
        });
    agreed = result;
    checkpoints().ifPresent(store -> store.keepResult(own.common, StoredResult.encode(result)));
    // No host leaves before every other could do without it, even if killed the next moment.
    mesh.allGather(new byte[0], done -> done);
    return result;
  }

  /**
   * A host that has described its data sends no more of it, so it keeps to itself why such work
   * fails. Only the first reason to abort is sent.
   */
  private <T> T onOwnData(Mesh mesh, Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException failure) {
      if (description.length > 0 && !(failure instanceof Disruption)) {
        boolean refused = failure instanceof InvalidInputException;
        mesh.abort(refused ? Disruption.Kind.REFUSED : Disruption.Kind.FAILED, OWN_FAULT);
      }
      throw failure;
    }
  }

  private Result endAfter(Disruption disruption, Mesh mesh, Consumer<Result> keeper) {
    String reason = disruption.reason();
    if (agreed != null && disruption.kind() != Disruption.Kind.REFUSED) {
      LOG.warn("The hosts had agreed on this result before they lost touch. {}", reason);
      return agreed;
    } else if (disruption.kind() == Disruption.Kind.CANCELLED) {
      return lastPoint == null
          ? HostResults.unstarted(setup == null ? job : setup.job, reason)
          : cutOff(lastPoint, Status.INTERRUPTED, reason);
    }
    mesh.abort(disruption.kind(), reason);
    if (disruption.kind() == Disruption.Kind.ABSENT && lastPoint != null) {
      reason += " " + howToResume();
      keeper.accept(cutOff(lastPoint, Status.NO_CONSENSUS, reason));
    }
    throw disruption.kind() == Disruption.Kind.REFUSED
        ? new InvalidInputException(reason)
        : new SolveException(reason);
  }

  private Result cutOff(SolveResult point, Status status, String reason) {
    return HostResults.alone(Objects.requireNonNull(setup).job, point, status, reason);
  }

  private String howToResume() {
    return (checkpoints().isPresent()
            ? "The checkpoints are kept. To resume, start all hosts again"
            : "No checkpoints were asked for. To begin anew, start all hosts again")
        + (resumeCommand.isEmpty() ? "." : ", this one with `" + resumeCommand + "`.");
  }

  private Optional<HostCheckpoints> checkpoints() {
    return Optional.ofNullable(setup).flatMap(own -> own.checkpoints);
  }

  static Optional<Status> stopRequest(Job own, Mesh mesh, double seconds) {
    if (mesh.isCancelled()) {
      return Optional.of(Status.INTERRUPTED);
    }
    return own.settings()
        .timeLimit()
        .filter(limit -> seconds > limit.getSeconds() + limit.getNano() / 1e9)
        .map(limit -> Status.TIME_LIMIT);
  }

  /** Returns the time since the hosts first met. */
  private double seconds() {
    return (System.nanoTime() - began.orElseThrow()) / 1e9;
  }
}
