package org.dcadmm.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cli.report.ComparisonCsv;
import org.dcadmm.cli.report.ComparisonJson;
import org.dcadmm.cli.report.ComparisonPage;
import org.dcadmm.cli.report.Findings;
import org.dcadmm.io.internal.output.AtomicFile;

/** The folder that a comparison's files go to. */
final class ReportFolder {
  private static final String PAGE = "report.html";

  private interface Contents {
    void write(Findings findings, Writer out) throws IOException;
  }

  private final Path folder;
  private final Map<String, Contents> files = new LinkedHashMap<>();

  /** Refuses a folder that cannot be written, before any work is done. It makes nothing yet. */
  ReportFolder(Path folder, String command, ClaimedFiles claimed) {
    this.folder = folder;
    files.put(PAGE, (found, out) -> out.write(new ComparisonPage(found).html(command)));
    files.put("figure.svg", (found, out) -> out.write(new ComparisonPage(found).figure()));
    files.put("bits.svg", (found, out) -> out.write(new ComparisonPage(found).figureOfBits()));
    files.put("curves.csv", ComparisonCsv::curves);
    files.put("costs.csv", ComparisonCsv::costs);
    files.put("search.csv", ComparisonCsv::search);
    files.put("result.json", (found, out) -> ComparisonJson.of(found).writeTo(out));
    Path existing = folder.toAbsolutePath();
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    if (existing == null || !Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new InvalidInputException(
          "--out "
              + folder
              + " cannot be written: "
              + existing
              + " is not a writable folder. Choose another path.");
    }
    if (Files.exists(folder)) {
      files.keySet().forEach(name -> claimed.write("--out", folder.resolve(name)));
    }
  }

  /** Writes every file, and returns the page. */
  Path write(Findings findings) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    for (Map.Entry<String, Contents> file : files.entrySet()) {
      try (AtomicFile saved = AtomicFile.open(folder.resolve(file.getKey()))) {
        file.getValue().write(findings, saved.writer());
        saved.commit();
      }
    }
    return folder.resolve(PAGE);
  }
}
