package org.dcadmm.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;

/**
 * The Java blocks of a Markdown page, as one program. A block that declares a type becomes a member
 * and the others run in order. A {@code text} block straight after one holds what it prints.
 */
final class Page {
  private static final Pattern BLOCK =
      Pattern.compile("```java\\n(.*?)```\\n(?:\\s*```text\\n(.*?)```)?", Pattern.DOTALL);
  private static final Pattern IMPORT = Pattern.compile("(?m)^import .*;\\n");
  private static final Pattern TYPE = Pattern.compile("(?m)^(public |final )*(class|record) ");

  private final List<MatchResult> blocks;

  Page(Path file) throws IOException {
    blocks = BLOCK.matcher(Files.readString(file).replace("\r\n", "\n")).results().toList();
    assertThat(blocks).as("Java blocks in " + file).isNotEmpty();
  }

  String promisedOutput() {
    return blocks.stream()
        .map(block -> block.group(2))
        .filter(Objects::nonNull)
        .collect(Collectors.joining());
  }

  /** Compiles the page into a class named Program, which is {@link Runnable}. */
  URLClassLoader compile(List<String> impliedPackages, Path folder) throws IOException {
    Path source = Files.writeString(folder.resolve("Program.java"), source(impliedPackages));
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    int exit =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                log,
                log,
                "-encoding",
                "UTF-8",
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString());
    assertThat(exit).as(log.toString(UTF_8)).isZero();
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, Page.class.getClassLoader());
  }

  private String source(List<String> impliedPackages) {
    StringBuilder imports = new StringBuilder();
    StringBuilder members = new StringBuilder();
    StringBuilder statements = new StringBuilder();
    impliedPackages.forEach(name -> imports.append("import ").append(name).append(".*;\n"));
    for (MatchResult block : blocks) {
      IMPORT.matcher(block.group(1)).results().forEach(line -> imports.append(line.group()));
      String code = IMPORT.matcher(block.group(1)).replaceAll("").stripLeading();
      if (TYPE.matcher(code).find()) {
        members.append("static ").append(code);
      } else {
        statements.append(code);
      }
    }
    return imports
        + "public class Program implements Runnable {\n"
        + members
        + "public void run() {try {\n"
        + statements
        + "} catch (Exception e) {throw new IllegalStateException(e);}}}\n";
  }
}
