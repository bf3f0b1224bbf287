package org.dcadmm.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcadmm.cli.input.Disclosure;
import org.dcadmm.cli.input.DisclosureRules.Verdict;
import org.dcadmm.cli.input.HostData;
import org.dcadmm.cli.output.Table;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.run.HostRun;
import org.dcadmm.cluster.internal.run.Job;
import org.dcadmm.core.Agent;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.internal.readers.Described;
import org.dcadmm.problems.internal.readers.ReaderAccess.Column;

/** What a host would send and what its rules say, for {@code node --dry-run}. */
final class DryRun {
  private record Use(String role, Column column) {}

  private final Host host;
  private final Job job;
  private final Optional<HostData> data;
  private final List<String> declinedUnder;

  /** Refuses a host that would not start for its addresses or certificate. */
  DryRun(Host host, Optional<HostData> data) {
    this.host = host;
    this.data = data;
    job = Job.of(host);
    job.site().requireSafe();
    declinedUnder = disclosure().map(Disclosure::declinedUnder).orElse(List.of());
  }

  Json json() {
    return new Json()
        .put("host", host.address().name())
        .put("otherHosts", others())
        .put("tls", job.site().tls() != null)
        .put("masked", job.isMasked())
        .put("declinedUnder", declinedUnder)
        .put("description", taking().map(DryRun::description))
        .put("sends", sends())
        .put("rules", verdicts().stream().map(DryRun::rule).toList())
        .put("warnings", warnings());
  }

  String text() {
    var text =
        new StringBuilder(
            Text.wrapped(
                "Host '%s' would %s. It would talk %s to: %s. No connection was opened."
                    .formatted(
                        host.address().name(),
                        declinedUnder.isEmpty() ? "take part" : "decline",
                        job.site().tls() == null ? "without encryption" : "under TLS",
                        others().isEmpty() ? "no one" : String.join(", ", others())),
                0));
    taking()
        .ifPresent(own -> text.append("\nIts description, for every host\n").append(table(own)));
    paragraphs(text, declinedUnder.isEmpty() ? "It would also send" : "It would send", sends());
    text.append("\nRules\n").append(rules());
    paragraphs(text, "Warnings", warnings());
    return text.toString();
  }

  private static void paragraphs(StringBuilder text, String heading, List<String> items) {
    text.append(items.isEmpty() ? "" : "\n" + heading + "\n");
    items.forEach(item -> text.append("  -").append(Text.wrapped(item, 4).substring(3)));
  }

  private Optional<Disclosure> disclosure() {
    return data.map(HostData::disclosure);
  }

  private Optional<HostData> taking() {
    return data.filter(own -> declinedUnder.isEmpty());
  }

  private List<String> others() {
    return job.site().hosts().stream()
        .map(Host.Address::name)
        .filter(name -> !name.equals(host.address().name()))
        .toList();
  }

  private List<Verdict> verdicts() {
    return disclosure().map(Disclosure::verdicts).orElse(List.of());
  }

  private List<String> warnings() {
    return Stream.concat(
            HostRun.warnings(job).stream(),
            taking().stream().flatMap(own -> own.warnings(job.isMasked()).stream()))
        .toList();
  }

  private List<String> sends() {
    if (!declinedUnder.isEmpty()) {
      return List.of(
          "Its name, the list of hosts, and that it declines under "
              + String.join(", ", declinedUnder)
              + ".");
    }
    List<String> sends = new ArrayList<>();
    sends.add(
        "The names and links of its agents ("
            + host.problem().agents().stream().map(Agent::name).collect(Collectors.joining(", "))
            + "), its settings, digests of the shared variables and the shared part, which"
            + " checkpoints it holds, how much it sent, and how the run ended here.");
    sends.add(
        data.map(HostData::sums)
            .orElse("In each iteration, its agents' terms, which are functions of their data."));
    sends.add(
        (job.isMasked()
                ? "Those are masked, so the others learn only the totals over all hosts."
                : "Those are not masked, so other hosts can read this one's. Set 'consensus: masked' to hide them.")
            + " 'What messages reveal' in docs/method.md says what follows from them.");
    return sends;
  }

  private static List<Use> uses(Described table) {
    return Stream.concat(
            Stream.concat(
                table.features().stream().map(column -> new Use("feature", column)),
                table.others().stream().map(column -> new Use("response or strata", column))),
            Stream.of(
                new Use("label", table.label()),
                new Use("weights", table.weights()),
                new Use("offset", table.offset())))
        .filter(use -> !use.column.name().isEmpty())
        .toList();
  }

  private static Json description(HostData own) {
    Described table = own.disclosure().table();
    return new Json()
        .put("model", own.sharedOptions())
        .put("layout", table.layout())
        .put("formula", table.formula())
        .put(
            "columns",
            uses(table).stream()
                .map(
                    use ->
                        new Json()
                            .put("name", use.column.name())
                            .put("role", use.role)
                            .put("unit", use.column.unit())
                            .put("values", use.column.levels()))
                .toList())
        .put("labelsRecur", table.labelsRecur())
        .put("labelsAreShares", table.labelsAreShares())
        .put("absentDrops", table.absentDrops());
  }

  private static String table(HostData own) {
    Described table = own.disclosure().table();
    Table rows = new Table("llll").row("column", "role", "unit", "values");
    for (Use use : uses(table)) {
      rows.row(
          use.column.name(),
          use.role,
          use.column.unit(),
          use.column.levels().stream()
              .map(level -> "'" + level + "'")
              .collect(Collectors.joining(", ")));
    }
    return rows
        + Text.wrapped(
            "The columns are %s. The model is %s.".formatted(layout(table), own.sharedOptions())
                + table.formula().map(formula -> " The formula is " + formula + ".").orElse("")
                + (table.labelsAreShares() ? " The labels are shares of the weights." : "")
                + (table.labelsRecur() ? " There are at least twice as many rows as classes." : "")
                + (table.absentDrops().isEmpty()
                    ? ""
                    : " It lacks these columns to drop: " + table.absentDrops() + "."),
            2);
  }

  private static String layout(Described table) {
    return table.layout().equals("libsvm") ? "those of a LIBSVM file" : table.layout();
  }

  private String rules() {
    if (data.isEmpty()) {
      return Text.wrapped("None apply, since this host has a problem file and no table.", 2);
    }
    Table rows = new Table("lll");
    for (Verdict one : verdicts()) {
      rows.row(one.rule(), one.limit(), outcome(one));
      one.faults().forEach(fault -> rows.row("", "", fault));
    }
    return rows.toString();
  }

  private static String outcome(Verdict one) {
    if (!one.isBroken()) {
      return "met";
    }
    return one.binding() ? "broken" : "broken, but version 1 of the host file only warns";
  }

  private static Json rule(Verdict one) {
    return new Json()
        .put("rule", one.rule())
        .put("limit", one.limit())
        .put("met", !one.isBroken())
        .put("binding", one.binding())
        .put("faults", one.faults());
  }
}
