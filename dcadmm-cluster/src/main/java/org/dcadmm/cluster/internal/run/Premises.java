package org.dcadmm.cluster.internal.run;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dcadmm.cluster.internal.mesh.Terms;
import org.dcadmm.cluster.internal.wire.Digest;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.checkpoint.Fingerprint;
import org.dcadmm.core.internal.runtime.Plan;
import org.dcadmm.core.internal.runtime.Run;
import org.dcadmm.core.internal.theory.Preflight;

/** A host's job, once all that it can refuse by itself has been, and what it tells the others. */
final class Premises {
  final Job job;

  final Fingerprint own;
  final Fingerprint shared;
  final Terms terms;

  Premises(Job job) {
    this.job = job;
    Problem problem = job.problem();
    Plan plan = Plan.of(job.settings(), problem.agents().size(), 2);
    checked(plan);
    own = Fingerprint.of(problem);
    shared =
        Fingerprint.of(
            problem.withAgents(
                List.of(Agent.named("none").withPrivate(problem.sharedDimension() == 0 ? 1 : 0))));
    terms = terms(job, plan.settings(), start());
  }

  /**
   * Checks this host's own agents. They stand on a star, since the real network is known only when
   * the hosts have met, and {@link Layout} checks it then.
   */
  Preflight checked(Plan plan) {
    return new Preflight(
        job.problem(), Network.star(job.problem().agents().size()), plan.settings());
  }

  WarmStart start() {
    return Run.startOf(job.problem(), job.warmStart());
  }

  private static Terms terms(Job job, Settings settings, WarmStart start) {
    Map<String, String> terms = new LinkedHashMap<>();
    terms.put("the release of dcadmm", release());
    terms.put("the list of hosts", job.hosts().toString());
    terms.put("the number of variables", "" + job.problem().sharedDimension());
    terms.put(
        "the digest of the variables' names",
        digest(new Encoder(64).list(job.problem().sharedNames(), Encoder::text)));
    terms.put("the profile", word(settings.profile()));
    terms.put("the tolerance", number(settings.tolerance()));
    terms.put("the iteration limit", "" + settings.maxIterations());
    terms.put("gamma", number(settings.gamma().orElseThrow()));
    terms.put("the consensus strategy", settings.consensus().orElseThrow().name());
    terms.put("the metric", word(settings.metric()));
    terms.put("the seed", "" + settings.seed());
    settings.schedule().ifPresent(schedule -> terms.put("the schedule", schedule.name()));
    settings.localTolerance().ifPresent(value -> terms.put("the local tolerance", number(value)));
    job.settings().diameter().ifPresent(value -> terms.put("the diameter bound", "" + value));
    job.settings()
        .maxRoundsPerAverage()
        .ifPresent(value -> terms.put("the round limit", "" + value));
    terms.put("checkpointing", job.checkpoints() == null ? "off" : "on");
    if (job.warmStart() != null) {
      terms.put(
          "the digest of the warm start",
          digest(
              new Encoder(64)
                  .numbers(start.x(), job.problem().sharedDimension())
                  .map(start.common(), Encoder::numbers)));
    }
    return new Terms(terms);
  }

  /** Double.toString gives other digits from Java 19 on, and hosts may run different Javas. */
  private static String number(double value) {
    BigDecimal exact = new BigDecimal(value);
    return IntStream.rangeClosed(1, 17)
        .mapToObj(digits -> exact.round(new MathContext(digits)))
        .filter(rounded -> Double.parseDouble(rounded.toString()) == value)
        .map(rounded -> rounded.scale() < 0 ? rounded.toPlainString() : rounded.toString())
        .findFirst()
        .orElseThrow();
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static String digest(Encoder values) {
    return Long.toHexString(Digest.of(values));
  }

  private static String release() {
    try (InputStream in =
        Objects.requireNonNull(Premises.class.getResourceAsStream("release.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
