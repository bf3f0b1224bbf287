package org.dcadmm.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Session;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;
import org.dcadmm.io.internal.input.ProblemDocument;
import org.dcadmm.io.internal.input.ProblemFile;
import org.jspecify.annotations.Nullable;

/**
 * Applies requests to a problem file's document, and hands the problem that it states to a session.
 */
final class EditedProblem {
  private final Session session;
  private final Plugins plugins;

  /** Reads a whole problem, or a host's part. */
  private final Function<ProblemFile, Problem> reader;

  private ProblemDocument document;

  /** Null while the session has agents that were read by themselves. */
  private @Nullable Origin origin;

  EditedProblem(
      Session session, ProblemFile file, Function<ProblemFile, Problem> reader, Plugins plugins) {
    this.session = session;
    this.reader = reader;
    this.plugins = plugins;
    document = ProblemDocument.of(file.root());
    origin = file.origin();
  }

  /** Reads a list of links, each a pair of agents' names. */
  private static List<Session.Link> links(Field listed) {
    String wanted = "a list of pairs of agents, as [[from, to], ...]";
    List<Session.Link> links = new ArrayList<>();
    for (Field link : listed.items(wanted)) {
      List<Field> ends = link.items(wanted);
      if (ends.size() != 2) {
        throw link.error("A link has " + ends.size() + " ends. Write each as [from, to].");
      }
      links.add(
          new Session.Link(ProblemDocument.name(ends.get(0)), ProblemDocument.name(ends.get(1))));
    }
    return links;
  }

  Field root() {
    return document.root();
  }

  /** Returns what the document holds beyond the session's problem. */
  Origin origin() {
    return origin != null ? origin : adopt(document, problem -> {});
  }

  void change(String verb, Field request) {
    Section section =
        request
            .section(verb.equals("join") ? List.of(verb, "links") : List.of(verb))
            .withoutBlanks();
    Field value = section.required(verb, "a value");
    switch (verb) {
      case "set" -> set(value.section(List.of("agent", "data")).withoutBlanks());
      case "replace" -> {
        ProblemDocument.nameOf(value);
        adopt(
            document.with(document.known(value.peek("name").orElseThrow()), value), problem -> {});
      }
      case "join" -> {
        String name = ProblemDocument.nameOf(value);
        List<Session.Link> links = links(section.required("links", "the new agent's links"));
        adopt(document.with(name, value), problem -> session.join(agent(problem, name), links));
      }
      case "leave" -> {
        String name = document.known(value);
        adopt(document.without(name), problem -> session.leave(name));
      }
      default -> throw new IllegalArgumentException(verb);
    }
  }

  /** Reading every agent for each one's new data would take the square of their number. */
  private void set(Section request) {
    Field data = request.required("data", "the new data by name");
    Optional<String> agent = request.optional("agent").map(document::known);
    if (agent.isEmpty()) {
      adopt(document.withData(data), problem -> {});
      return;
    }
    ProblemDocument changed = document.withData(agent.get(), data);
    try {
      session.replace(agent(changed.only(agent.get()).open(plugins).part(), agent.get()));
      document = changed;
      origin = null;
    } catch (InvalidInputException notByItself) {
      adopt(changed, problem -> {});
    }
  }

  /** Reads a changed document, and gives the session its agents and then its problem. */
  private Origin adopt(ProblemDocument changed, Consumer<Problem> changeOfAgents) {
    ProblemFile file = changed.open(plugins);
    Problem problem = reader.apply(file);
    changeOfAgents.accept(problem);
    session.set(problem);
    document = changed;
    origin = file.origin();
    return origin;
  }

  private static Agent agent(Problem problem, String name) {
    return problem.agents().stream()
        .filter(one -> one.name().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
