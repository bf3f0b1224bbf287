package org.dcadmm.io.internal.input;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.io.internal.document.Documents;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.io.internal.graph.Links;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;

/** The problem file, in YAML or JSON, as docs/problem-file.md describes it. */
public abstract sealed class ProblemFile permits VectorFile, ModelFile {
  private static final int VERSION = 3;

  final Section top;

  ProblemFile(Section top) {
    this.top = top;
  }

  public static ProblemFile open(Path file, Plugins plugins, Recipes recipes) {
    return open(Documents.read(file), plugins, recipes);
  }

  /** Opens a document that has been read. */
  public static ProblemFile open(Field root, Plugins plugins, Recipes recipes) {
    // The version comes first, since a newer file may well have keys that are unknown here.
    Optional<Integer> stated = root.peek("version").map(ProblemFile::knownVersion);
    Optional<Field> byName = ModelFile.ownSyntax(root);
    int version = stated.orElse(byName.isPresent() ? VERSION : 2);
    if (version < VERSION && byName.isPresent()) {
      throw byName
          .get()
          .error(
              "Version "
                  + version
                  + " has no vectors or expressions by name. Write 'version: 3' at the top.");
    }
    return version < VERSION
        ? new VectorFile(root, version, plugins, recipes)
        : new ModelFile(root, plugins, recipes);
  }

  /** Reads a whole problem. */
  public abstract Problem problem();

  /** Reads one host's part of a problem, where a coupling's contributors may all be elsewhere. */
  public abstract Problem part();

  /** Returns what the file holds beyond its problem, once that has been read. */
  public abstract Origin origin();

  /** Returns the document. */
  public final Field root() {
    return top.whole();
  }

  public final Optional<Field> network() {
    return top.optional("network");
  }

  /** Returns each agent's mapping by its name. */
  static Map<String, Field> agents(Field listed) {
    Map<String, Field> agents = new LinkedHashMap<>();
    for (Field item : listed.items("a list of agents, each starting with '- name:'")) {
      String name =
          item.peek("name")
              .map(field -> Links.canonical(field.text("a name")))
              .orElse("agent" + (agents.size() + 1));
      if (agents.put(name, item.called("agent " + Field.quoted(name))) != null) {
        throw item.error(
            "Two agents are named " + Field.quoted(name) + ". Give each a name of its own.");
      }
    }
    return agents;
  }

  /** A result names a private variable with its agent, and no name may stand for two. */
  static void requireDistinctNames(Problem problem, Field agents) {
    Set<String> seen = new HashSet<>();
    for (String name : problem.names()) {
      if (!seen.add(name)) {
        throw agents.error(
            "Two variables would be named " + Field.quoted(name) + " in the result. Rename one.");
      }
    }
  }

  private static int knownVersion(Field version) {
    if (version.isNumber() && version.number() > VERSION) {
      throw version.error(Documents.tooNew("problem file", version.text("a version"), VERSION));
    }
    if (!version.isNumber() || version.number() < 1 || version.number() % 1 != 0) {
      throw version.unexpected("the version of the format, which is 1, 2 or " + VERSION);
    }
    return (int) version.number();
  }
}
