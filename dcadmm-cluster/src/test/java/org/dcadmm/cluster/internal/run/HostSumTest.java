package org.dcadmm.cluster.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.cluster.ThreadHosts.parts;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.dcadmm.cluster.LinkProxy;
import org.dcadmm.cluster.SeededProblem;
import org.dcadmm.cluster.ThreadHosts;
import org.dcadmm.cluster.ThreadHosts.Part;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What hosts do for masking beside the rounds. */
class HostSumTest {
  private static final Problem FIT = SeededProblem.DENSE.problem();
  private static final Network RING = Network.ring(4);
  private static final Settings PLAIN = Settings.defaults().withMaxIterations(1);
  private static final Settings MASKED = PLAIN.withConsensus(Strategies.masked());
  private static final double TERM = 1234.5678;

  private final ThreadHosts threads = new ThreadHosts();
  @TempDir Path folder;

  @AfterEach
  void close() {
    threads.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void aMaskedRunStaysMaskedWhenItIsResumedWithoutSayingSo(Profile profile) throws IOException {
    String term = HexFormat.of().toHexDigits(Double.doubleToLongBits(TERM));
    assertThat(wire(PLAIN, "plain", "tree")).contains(term);
    assertThat(wire(MASKED, "masked", "masked")).doesNotContain(term);
    assertThat(wire(PLAIN.withProfile(profile).withMaxIterations(2), "masked", "masked"))
        .doesNotContain(term);
  }

  @Test
  void masksAmongFewerThanThreeHostsGetAWarning() {
    assertThat(warnings(1, MASKED)).singleElement().asString().contains("hide nothing");
    assertThat(warnings(2, MASKED)).singleElement().asString().contains("fewer than three hosts");
    assertThat(warnings(3, MASKED)).isEmpty();
    assertThat(warnings(2, PLAIN)).isEmpty();
  }

  private static List<String> warnings(int hosts, Settings settings) {
    return HostRun.warnings(Job.of(parts(FIT, RING, hosts, settings).get(0).host()));
  }

  /** Returns, in hexadecimal, what passed between the first two of three hosts. */
  private String wire(Settings settings, String saved, String strategy) throws IOException {
    List<Part> parts = parts(FIT, RING, 3, settings);
    List<Double> totals = new CopyOnWriteArrayList<>();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (LinkProxy link = new LinkProxy(parts.get(0).hosts.get(1).port())) {
      link.recording = bytes;
      parts.get(0).dial(1, link.port());
      parts.forEach(part -> part.checkpoints = folder.resolve(saved).resolve(part.name));
      List<CompletableFuture<Result>> running =
          parts.stream()
              .map(
                  part ->
                      new HostRun(part.host())
                          .summing(
                              (result, total) ->
                                  totals.add(
                                      total
                                          .apply(
                                              new double[] {0, part.name.equals("h0") ? TERM : 1})[
                                          1])))
              .map(run -> threads.start(() -> run.run(result -> {})))
              .toList();
      for (CompletableFuture<Result> host : running) {
        assertThat(host.join().settings().consensus().orElseThrow().name()).isEqualTo(strategy);
      }
    }
    assertThat(totals).hasSize(3).containsOnly(TERM + 2);
    return HexFormat.of().formatHex(bytes.toByteArray());
  }
}
