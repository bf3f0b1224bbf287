package org.dcadmm.examples;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One of the projects in src/it, as Maven has just built it. */
record Outside(String name) {
  Path folder() {
    return Path.of(System.getProperty("outside.builds"), name);
  }

  Path jar() {
    return folder().resolve("target/" + name + "-1.0.jar");
  }

  /** Returns the jars that Maven resolved for running it, as paths within the repository. */
  List<String> resolved() throws IOException {
    try (JarFile jar = new JarFile(jar().toFile())) {
      return List.of(jar.getManifest().getMainAttributes().getValue("Class-Path").split(" ", -1));
    }
  }

  /** Returns its jar and those that it needs, for a class path or a module path. */
  String path() throws IOException {
    Path repository = Path.of(System.getProperty("outside.repository"));
    return Stream.concat(Stream.of(jar()), resolved().stream().map(repository::resolve))
        .map(Path::toString)
        .collect(Collectors.joining(File.pathSeparator));
  }
}
