package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcadmm.core.Network;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class TlsIT {
  @TempDir Path folder;

  @Test
  void onlyAPeerWithATrustedCertificateForItsAddressJoins() throws Exception {
    shell(documentedCommands());
    String store = " -storepass:env DCADMM_TLS_PASSWORD";
    shell(
        "keytool -genkeypair -alias a -keyalg EC -dname CN=stranger -ext SAN=ip:127.0.0.1 -keystore stranger.p12"
            + store
            + "\nkeytool -genkeypair -alias b -keyalg EC -dname CN=west -ext SAN=dns:west.example.org -keystore misnamed.p12"
            + store
            + "\nkeytool -genkeypair -alias c -keyalg EC -dname CN=web -ext EKU=serverAuth -keystore server.p12"
            + store
            + "\nkeytool -exportcert -alias b -file west.der -keystore misnamed.p12"
            + store
            + "\nkeytool -importcert -noprompt -alias b -file west.der -keystore trusted.p12"
            + store);
    try (Jvms jvms = new Jvms(folder)) {
      String common = "problems=LOGISTIC ports=" + Jvms.ports(2);
      Jvms.Jvm north = jvms.host(0, common, "keys=north.p12");

      Jvms.Jvm stranger = jvms.host(1, common, "keys=stranger.p12");
      north.awaitOutput("TLS refused a connection from a caller");
      north.awaitOutput("TLS refused a connection to 127.0.0.1");
      stranger.kill();

      Jvms.Jvm misnamed = jvms.host(1, common, "keys=misnamed.p12");
      north.awaitOutput(
          "its certificate is for [west, west.example.org], which is no host of this run");
      north.awaitOutput("Spell each address");
      north.awaitOutput("No subject alternative names matching IP address 127.0.0.1");
      misnamed.kill();
      assertThat(north.output() + stranger.output() + misnamed.output())
          .doesNotContain("iteration", "Connected");

      jvms.host(1, common, "keys=south.p12").awaitExit(0);
      north.awaitExit(0);
      assertThat(north.output()).doesNotContain("has restarted");
      SeededProblem.assertSame(
          jvms.result(SeededProblem.LOGISTIC, 0),
          SeededProblem.LOGISTIC.inProcess(Settings.defaults()));
    }
    Host host =
        Host.split(SeededProblem.QP.problem(), Network.ring(12), Jvms.addresses("1")).get(0);
    char[] password = HostMain.PASSWORD.toCharArray();
    Path keys = folder.resolve("north.p12");
    Path trusted = folder.resolve("trusted.p12");
    assertThatThrownBy(() -> host.withTls(keys, trusted, "wrong".toCharArray()))
        .hasMessageContainingAll("north.p12", "password");
    assertThatThrownBy(() -> host.withTls(folder.resolve("server.p12"), trusted, password))
        .hasMessageContainingAll("server.p12", "lacks the extended key usage clientAuth");
    assertThatThrownBy(() -> host.withTls(trusted, trusted, password))
        .hasMessageContaining("no private key");
    assertThatThrownBy(() -> host.withTls(keys, keys, password))
        .hasMessageContaining("no trusted certificate");
  }

  /** Hosts h1 and h2 only dial out, and one of them and then their relay are killed. */
  @Test
  void hostsWithoutAPortOutlastKillsAndRestarts() throws Exception {
    Certificates keys =
        new Certificates(
            folder, "h0 -dname CN=h0 -ext SAN=ip:127.0.0.1", "h1 -dname CN=h1", "h2 -dname CN=h2");
    keys.trustStore("trusted.p12", "h0", "h1", "h2");
    try (Jvms jvms = new Jvms(folder)) {
      String common = "problems=QP iterations=30 ports=" + Jvms.ports(1) + ",-,-";
      List<Jvms.Jvm> hosts = new ArrayList<>();
      List<String> own = new ArrayList<>();
      for (int h = 0; h < 3; h++) {
        own.add("keys=" + keys.keyStore("h" + h).getFileName());
        hosts.add(jvms.host(h, common, own.get(h), "hold=" + List.of(20, 0, 10).get(h)));
      }
      for (int h : new int[] {2, 0}) {
        hosts.get(h).awaitOutput("iteration " + (h == 2 ? 10 : 20) + ".");
        hosts.get(h).kill();
        hosts.set(h, jvms.host(h, common, own.get(h)));
      }
      Result whole = SeededProblem.QP.inProcess(HostMain.settings(30));
      for (int h = 0; h < 3; h++) {
        hosts.get(h).awaitExit(0);
        assertThat(hosts.get(h).output()).contains("Resuming from the checkpoint");
        SeededProblem.assertSame(jvms.result(SeededProblem.QP, h), whole);
      }
    }
  }

  private static String documentedCommands() throws IOException {
    Matcher block =
        Pattern.compile("```sh\n([^`]*keytool[^`]*)```")
            .matcher(Files.readString(Path.of("../docs/cluster.md")));
    assertThat(block.find()).isTrue();
    return block.group(1);
  }

  private void shell(String script) throws IOException, InterruptedException {
    Path log = folder.resolve("keytool.log");
    ProcessBuilder shell = new ProcessBuilder("sh", "-ec", script).directory(folder.toFile());
    shell.environment().put("DCADMM_TLS_PASSWORD", HostMain.PASSWORD);
    shell.environment().put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    shell
        .environment()
        .merge(
            "PATH",
            Path.of(System.getProperty("java.home"), "bin").toString(),
            (path, jdk) -> jdk + File.pathSeparator + path);
    Process process = shell.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    process.getOutputStream().close();
    assertThat(process.waitFor()).as("%s", Files.readString(log)).isZero();
  }
}
