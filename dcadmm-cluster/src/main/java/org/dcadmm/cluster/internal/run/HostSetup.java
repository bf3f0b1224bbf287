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
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.wire.Digest;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.checkpoint.Fingerprint;
import org.dcadmm.core.internal.runtime.Plan;
import org.dcadmm.core.internal.runtime.Run;
import org.dcadmm.core.internal.theory.Preflight;

/** A host's job, once all that it can refuse by itself has been, and what it tells the others. */
final class HostSetup {
  final Job job;

  final CommonSettings common;
  final Optional<HostCheckpoints> checkpoints;
  private final Fingerprint shared;

  HostSetup(Job given) {
    Problem problem = given.problem();
    checked(problem, Plan.of(given.settings(), problem.agents().size(), 2));
    shared =
        Fingerprint.of(
            problem.withAgents(
                List.of(Agent.named("none").withPrivate(problem.sharedDimension() == 0 ? 1 : 0))));
    WarmStart start = Run.startOf(problem, given.warmStart());
    checkpoints =
        Optional.ofNullable(given.checkpoints())
            .map(folder -> new HostCheckpoints(folder, Fingerprint.of(problem), given.settings()));
    // A run that was masked stays so, under any profile and even if it must begin again.
    job =
        checkpoints
            .filter(saved -> given.settings().consensus().isEmpty())
            .flatMap(HostCheckpoints::masking)
            .map(strategy -> given.with(given.settings().withConsensus(strategy)))
            .orElse(given);
    common = common(job, Plan.of(job.settings(), problem.agents().size(), 2).settings(), start);
  }

  /**
   * Checks this host's own agents. They stand on a star, since the real network is known only when
   * the hosts have met, and {@link Layout} checks it then.
   */
  static Preflight checked(Problem problem, Plan plan) {
    return new Preflight(problem, Network.star(problem.agents().size()), plan.settings());
  }

  Introduction introduction() {
    return new Introduction(
        job.agents(),
        job.links(),
        shared.toArray(),
        checkpoints.map(HostCheckpoints::held).orElse(List.of()));
  }

  /** Refuses hosts whose settings are not this one's, and names every difference. */
  void requireCommon(List<CommonSettings> all) {
    StringBuilder refusal = new StringBuilder();
    for (int host = 0; host < all.size(); host++) {
      List<String> differences = common.differences(all.get(host));
      if (!differences.isEmpty()) {
        refusal.append(
            "Host '"
                + job.hosts().get(host)
                + "' differs: "
                + String.join("; ", differences)
                + ". ");
      }
    }
    if (!refusal.isEmpty()) {
      throw new InvalidInputException(refusal + "Make them the same on every host.");
    }
  }

  void requireSharedPart(List<Introduction> all) {
    for (int host = 0; host < all.size(); host++) {
      if (!shared.matches(all.get(host).shared())) {
        throw new InvalidInputException(
            "Hosts '"
                + job.hosts().get(host)
                + "' and '"
                + job.name()
                + "' differ in the shared objective or sets. Give every host the same, in the same order.");
      }
    }
  }

  private static CommonSettings common(Job job, Settings settings, WarmStart start) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put(CommonSettings.RELEASE, release());
    values.put("the number of variables", "" + job.problem().sharedDimension());
    List<String> names = job.problem().sharedNames();
    values.put(
        "the digest of the variables' names",
        digest(new Encoder(64).list(names.stream().sorted().toList(), Encoder::text)));
    values.put(
        "the digest of the variables' order", digest(new Encoder(64).list(names, Encoder::text)));
    values.put(
        "the digest of the couplings",
        digest(new Encoder(64).list(job.problem().couplings(), HostSetup::describe)));
    values.put("the profile", word(settings.profile()));
    values.put("the tolerance", number(settings.tolerance()));
    values.put("the iteration limit", "" + settings.maxIterations());
    values.put("gamma", number(settings.gamma().orElseThrow()));
    values.put("the consensus strategy", settings.consensus().orElseThrow().name());
    values.put("the metric", word(settings.metric()));
    values.put("the seed", "" + settings.seed());
    settings.schedule().ifPresent(schedule -> values.put("the schedule", schedule.name()));
    settings.localTolerance().ifPresent(value -> values.put("the local tolerance", number(value)));
    job.settings().diameter().ifPresent(value -> values.put("the diameter bound", "" + value));
    job.settings()
        .maxRoundsPerAverage()
        .ifPresent(value -> values.put("the round limit", "" + value));
    List<String> portless =
        job.site().hosts().stream().filter(one -> !one.listens()).map(Host.Address::name).toList();
    // Results that earlier releases stored lack this value, and must still match.
    if (!portless.isEmpty()) {
      values.put("the list of hosts without a port", portless.toString());
    }
    values.put("checkpointing", job.checkpoints() == null ? "off" : "on");
    if (job.warmStart() != null) {
      values.put(
          "the digest of the warm start",
          digest(
              new Encoder(64)
                  .numbers(start.x(), job.problem().sharedDimension())
                  .map(start.common(), Encoder::numbers)));
    }
    return new CommonSettings(values);
  }

  private static void describe(Encoder out, Coupling coupling) {
    out.text(coupling.name()).int32(coupling.size());
    for (int row = 0; row < coupling.size(); row++) {
      // Adding zero makes -0 and 0 one bound.
      out.text(coupling.rowName(row)).numbers(coupling.lower(row) + 0.0, coupling.upper(row) + 0.0);
    }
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
        Objects.requireNonNull(HostSetup.class.getResourceAsStream("release.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
