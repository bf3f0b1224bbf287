package org.dcadmm.cli;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cli.input.DisclosureRules;
import org.dcadmm.cli.input.HostData;
import org.dcadmm.cluster.Host;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.io.internal.document.Documents;
import org.dcadmm.io.internal.document.Edits;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.io.internal.graph.Links;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.Topology;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.problems.io.TextFiles;
import org.dcadmm.problems.model.Model;

/** A host's configuration, as docs/cluster.md describes it. */
final class HostFile {
  static final int VERSION = 2;
  static final String NAME = "host.yaml";
  static final String PROBLEM = "problem.yaml";

  private static final String PASSWORD_VARIABLE = "DCADMM_TLS_PASSWORD";
  private static final List<String> KEYS =
      List.of(
          "version",
          "host",
          "hosts",
          "outNeighbours",
          "links",
          "problem",
          "data",
          "model",
          "disclosure",
          "maximise",
          "settings",
          "timeout",
          "checkpoints",
          "bind",
          "tls",
          "insecure");

  private static final List<String> CONNECTIONS = List.of("hosts", "links", "outNeighbours");

  private final Path file;
  private final Section top;
  private final int version;

  /** Opens the file, given it or its folder. */
  HostFile(Path place) {
    file = Files.isDirectory(place) ? place.resolve(NAME) : place;
    if (!Files.exists(file)) {
      throw new InvalidInputException(
          "There is no " + file + ". Give the folder of one host, as 'dcadmm split' writes it.");
    }
    Field root = Documents.read(file);
    version = root.peek("version").map(HostFile::knownVersion).orElse(1);
    top = root.section(KEYS);
  }

  private HostFile(HostFile base, Field root) {
    file = base.file;
    version = base.version;
    top = root.section(KEYS);
  }

  /** Returns the same with another list of hosts, links or out-neighbours. */
  HostFile connected(Field changes) {
    Section section = changes.section(CONNECTIONS).withoutBlanks();
    Field root = top.whole();
    for (String key : CONNECTIONS) {
      Optional<Field> value = section.optional(key);
      root = value.isPresent() ? Edits.with(root, key, value.get()) : root;
    }
    return new HostFile(this, root);
  }

  /** Returns what {@link #connected} takes. */
  Json connections() {
    Json json = new Json();
    CONNECTIONS.forEach(
        key -> top.optional(key).ifPresent(value -> json.put(key, Edits.plain(value))));
    return json;
  }

  Path file() {
    return file;
  }

  Path problemFile() {
    return top.optional("data")
        .map(field -> field.path("a data set"))
        .or(() -> top.optional("problem").map(field -> field.path("a problem file")))
        .orElse(file.resolveSibling(PROBLEM));
  }

  /** Reads this host's own table, if it has one in place of a problem file. */
  Optional<HostData> data() {
    return data(Optional.empty());
  }

  /** The same for a formula in place of the model's own, if one is given. */
  Optional<HostData> data(Optional<Field> formula) {
    boolean given = hasData();
    for (String key : given ? List.of("problem", "maximise") : List.of("model", "disclosure")) {
      if (top.optional(key).isPresent()) {
        throw top.required(key, "")
            .error(
                given
                    ? "This cannot go with 'data'. Leave one out."
                    : "This needs 'data'. Name this host's table.");
      }
    }
    String name = name();
    return top.optional("data")
        .map(
            field ->
                new HostData(
                    name,
                    problemFile(),
                    HostModel.read(top.optional("model"), formula),
                    DisclosureRules.read(top.optional("disclosure"), version)));
  }

  boolean hasData() {
    return top.optional("data").isPresent();
  }

  String name() {
    return top.required("host", "this host's name").text("a name");
  }

  List<String> hosts() {
    return addresses().stream().map(Host.Address::name).toList();
  }

  /** Returns the host, with the given options in place of the file's. */
  Host host(Problem problem, Map<String, String> options, Plugins plugins) {
    Field name = top.required("host", "this host's name");
    List<Host.Address> hosts = addresses();
    List<Host.Link> links = links(problem);
    Host host = name.blaming(() -> Host.of(name.text("a name"), hosts, problem, links));
    host = HostSettings.applyTo(host, top.optional("settings"), options, plugins);
    host =
        with(
            host,
            "timeout",
            (base, field) -> base.withTimeout(Duration.ofSeconds(field.integer(1, 31_536_000))));
    host = with(host, "checkpoints", (base, field) -> base.withCheckpoints(folder(field)));
    host = with(host, "outNeighbours", HostFile::dialling);
    host = with(host, "bind", HostFile::bound);
    host = with(host, "tls", HostFile::secured);
    return flag("insecure") ? host.withInsecureNetwork() : host;
  }

  /** Returns the host's part in the form that results are written from. */
  LoadedProblem loaded(Host host, Optional<Model> byName) {
    List<String> agents = host.problem().agents().stream().map(Agent::name).toList();
    Map<String, Integer> places = new HashMap<>();
    agents.forEach(agent -> places.put(agent, places.size()));
    int[][] inner =
        host.links().stream()
            .map(
                link ->
                    new int[] {
                      places.getOrDefault(link.from(), -1), places.getOrDefault(link.to(), -1)
                    })
            .filter(ends -> ends[0] >= 0 && ends[1] >= 0)
            .toArray(int[][]::new);
    String name = host.address().name();
    List<String> hosts = hosts();
    return new LoadedProblem(
        problemFile(),
        host.problem(),
        new Topology("within this host", Network.of(agents.size(), inner), agents),
        new LoadedProblem.Origin(
            flag("maximise") || byName.filter(Model::maximises).isPresent(),
            Optional.empty(),
            new TreeMap<>(Map.of("host", name, "hosts", hosts)),
            List.of(
                "That is the part of host '"
                    + name
                    + "', one of "
                    + hosts.size()
                    + ". The answer and the cost are those of all hosts."),
            Optional.empty(),
            byName));
  }

  private List<Host.Address> addresses() {
    String wanted = "a list such as [{name: north, address: 127.0.0.1, port: 25520}]";
    return top.required("hosts", wanted).items(wanted).stream().map(HostFile::address).toList();
  }

  private static Host.Address address(Field item) {
    Section host = item.section(List.of("name", "address", "port")).withoutBlanks();
    String name = host.required("name", "the host's name").text("a name");
    Optional<String> address = host.optional("address").map(field -> field.text("an address"));
    Optional<Integer> port = host.optional("port").map(field -> field.integer(1, 65535));
    Host.Address portless = item.blaming(() -> Host.Address.withoutPort(name));
    return item.blaming(
        () ->
            new Host.Address(
                name,
                address.orElse(port.isPresent() ? "127.0.0.1" : portless.hostname()),
                port.orElse(portless.port())));
  }

  private List<Host.Link> links(Problem problem) {
    Set<String> own = problem.agents().stream().map(Agent::name).collect(Collectors.toSet());
    String wanted = "[from, to], with the names of two agents";
    List<Host.Link> links = new ArrayList<>();
    if (top.optional("data").isPresent() && top.optional("links").isEmpty()) {
      hosts().forEach(from -> hosts().forEach(to -> links.add(new Host.Link(from, to))));
    }
    for (Field item :
        top.optional("links").map(list -> list.items("a list of " + wanted)).orElse(List.of())) {
      List<String> ends =
          item.items(wanted).stream()
              .map(end -> Links.canonical(end.text("an agent's name")))
              .toList();
      if (ends.size() != 2) {
        throw item.error("This link has " + ends.size() + " ends. Give " + wanted + ".");
      }
      if (ends.stream().noneMatch(own::contains)) {
        throw item.error(
            "Neither end of this link is an agent of this host. Correct the names, or leave it out.");
      }
      links.add(new Host.Link(ends.get(0), ends.get(1)));
    }
    return links;
  }

  private Path folder(Field field) {
    try {
      return file.resolveSibling(field.text("the path of a folder").replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw field.unexpected("the path of a folder");
    }
  }

  private static Host dialling(Host host, Field field) {
    List<String> names =
        field.items("a list of hosts' names").stream().map(item -> item.text("a name")).toList();
    return field.blaming(() -> host.withOutNeighbours(names));
  }

  private static Host bound(Host host, Field field) {
    Section bind = field.section(List.of("address", "port")).withoutBlanks();
    String address =
        bind.optional("address")
            .map(given -> given.text("an address"))
            .orElse(host.address().hostname());
    int port =
        bind.optional("port").map(given -> given.integer(1, 65535)).orElse(host.address().port());
    return field.blaming(() -> host.withBinding(address, port));
  }

  private static Host secured(Host host, Field field) {
    Section tls = field.section(List.of("keyStore", "trustStore", "passwordFile")).withoutBlanks();
    Path keys = tls.required("keyStore", "the path of this host's key store").path("a key store");
    Path trusted =
        tls.required("trustStore", "the path of the trusted certificates").path("a trust store");
    String password =
        tls.optional("passwordFile")
            .map(
                given ->
                    TextFiles.read(given.path("a file with the password"))
                        .lines()
                        .findFirst()
                        .orElse(""))
            .or(() -> Optional.ofNullable(System.getenv(PASSWORD_VARIABLE)))
            .orElseThrow(
                () ->
                    field.error(
                        "The stores' password is missing. Set the variable "
                            + PASSWORD_VARIABLE
                            + ", or give 'passwordFile'."));
    return field.blaming(() -> host.withTls(keys, trusted, password.toCharArray()));
  }

  private Host with(Host host, String key, BiFunction<Host, Field, Host> change) {
    return top.optional(key).map(field -> change.apply(host, field)).orElse(host);
  }

  private boolean flag(String key) {
    return top.optional(key).map(HostFile::isTrue).orElse(false);
  }

  static boolean isTrue(Field field) {
    return switch (field.text("true or false").toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw field.unexpected("true or false");
    };
  }

  private static int knownVersion(Field version) {
    int number = version.integer(1, Integer.MAX_VALUE);
    if (number > VERSION) {
      throw version.error(Documents.tooNew("host file", version.text("a version"), VERSION));
    }
    return number;
  }
}
