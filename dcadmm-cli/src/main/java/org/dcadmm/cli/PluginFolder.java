package org.dcadmm.cli;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.Provider;

/** The jars in one folder, each tried by itself so that a fault can be laid at its door. */
final class PluginFolder implements AutoCloseable {
  private static final String SERVICES = "META-INF/services/";

  private final List<Path> jars;
  private final URLClassLoader loader;
  private final Map<String, Path> jarOfClass = new HashMap<>();

  private PluginFolder(List<Path> jars, URLClassLoader loader) {
    this.jars = jars;
    this.loader = loader;
  }

  /** Opens a folder of jars, or a single jar. */
  static PluginFolder open(Path folder) throws IOException {
    List<Path> jars = jarsIn(folder);
    URL[] urls = new URL[jars.size()];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = jars.get(i).toUri().toURL();
    }
    return new PluginFolder(jars, new URLClassLoader(urls, PluginFolder.class.getClassLoader()));
  }

  ClassLoader loader() {
    return loader;
  }

  /** Makes each provider once. A jar without any is taken for a library that the others need. */
  void verify() {
    int providers = jars.stream().mapToInt(this::verify).sum();
    if (providers == 0) {
      throw new InvalidInputException(
          "No plug-in is declared in "
              + jars.stream().map(Path::toString).collect(Collectors.joining(", "))
              + ". List each provider in a file such as "
              + SERVICES
              + ObjectiveProvider.class.getName()
              + ".");
    }
  }

  private int verify(Path jar) {
    int providers = 0;
    try (JarFile file = new JarFile(jar.toFile())) {
      for (JarEntry entry : Collections.list(file.entries())) {
        String name = entry.getName();
        if (name.endsWith(".class")) {
          jarOfClass.putIfAbsent(name.substring(0, name.lastIndexOf('.')).replace('/', '.'), jar);
        } else if (name.startsWith(SERVICES + "org.dcadmm.")) {
          Class<?> kind = Class.forName(name.substring(SERVICES.length()), false, loader);
          for (String provider : declared(file, entry)) {
            instantiate(provider, kind);
            providers++;
          }
        }
      }
    } catch (IOException | ReflectiveOperationException | LinkageError | RuntimeException e) {
      Throwable reason = e.getMessage() == null && e.getCause() != null ? e.getCause() : e;
      throw new InvalidInputException(
          "The plug-in "
              + jar
              + " cannot be loaded: "
              + reason
              + ". Rebuild it for Java 17 and this dcadmm-api, put the jars it needs beside it, or remove it.",
          e);
    }
    return providers;
  }

  /** Returns the jar whose code a failure passed through, if there is one. */
  Optional<Path> culprit(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(20) // causes can form a cycle
        .flatMap(cause -> Arrays.stream(cause.getStackTrace()))
        .map(frame -> jarOfClass.get(frame.getClassName()))
        .filter(Objects::nonNull)
        .findFirst();
  }

  @Override
  public void close() throws IOException {
    loader.close();
  }

  private void instantiate(String name, Class<?> kind) throws ReflectiveOperationException {
    Object instance = kind.cast(Class.forName(name, true, loader).getConstructor().newInstance());
    if (instance instanceof Provider<?> provider) {
      Objects.requireNonNull(provider.name(), name + " has no name");
      Objects.requireNonNull(provider.summary(), name + " has no summary");
      Objects.requireNonNull(provider.parameters(), name + " has no list of parameters");
    }
  }

  private static List<String> declared(JarFile file, JarEntry services) throws IOException {
    String text = new String(file.getInputStream(services).readAllBytes(), StandardCharsets.UTF_8);
    return text.lines()
        .map(line -> line.replaceFirst("#.*", "").strip())
        .filter(line -> !line.isEmpty())
        .toList();
  }

  private static List<Path> jarsIn(Path folder) {
    if (Files.isRegularFile(folder)) {
      return List.of(folder);
    }
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> jars = files.filter(PluginFolder::isJar).sorted().toList();
      if (jars.isEmpty()) {
        throw new InvalidInputException(
            "--plugins " + folder + " holds no jar. Put the plug-in's jar there.");
      }
      return jars;
    } catch (IOException e) {
      throw new InvalidInputException(
          "--plugins " + folder + " is not a folder that can be read. Give a folder of jars.", e);
    }
  }

  private static boolean isJar(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.endsWith(".jar") && !name.startsWith(".");
  }
}
