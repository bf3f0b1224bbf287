package org.dcadmm.io.internal.input;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;

/** Writes short vectors and matrices in line, and others to files beside the problem file. */
final class DataFiles {
  private static final int MOST_IN_LINE = 40;

  private final Path folder;
  private int count;

  DataFiles(Path folder) {
    this.folder = folder;
  }

  String vector(double[] values, String name) throws IOException {
    if (values.length <= MOST_IN_LINE) {
      return Yaml.list(Arrays.stream(values).mapToObj(Yaml::number));
    }
    boolean finite = Arrays.stream(values).allMatch(Double::isFinite);
    String file = next(name, finite ? ".mtx" : ".csv"); // Matrix Market has no infinity.
    try (Writer out = open(file)) {
      out.write(finite ? banner("array", values.length + " 1") : "bound\n");
      for (double value : values) {
        out.write(Yaml.number(value).replace(".inf", "inf") + "\n");
      }
    }
    return file;
  }

  String matrix(Matrix a, String name) throws IOException {
    if (a.rows() == 0 || (!a.isSparse() && a.values().length <= MOST_IN_LINE)) {
      return Yaml.list(
          IntStream.range(0, a.rows())
              .mapToObj(
                  r ->
                      Yaml.list(
                          IntStream.range(0, a.columns())
                              .mapToObj(j -> Yaml.number(a.get(r, j))))));
    } else if (!a.isSparse()) {
      return "{file: " + dense(a, name) + ", storage: dense}";
    }
    boolean holdsZeros = Arrays.stream(a.values()).anyMatch(value -> value == 0);
    return "{file: "
        + sparse(a, name, false)
        + ", storage: sparse"
        + (holdsZeros ? ", zeros: " + sparse(a, "zeros", true) : "")
        + "}";
  }

  /** Copies a file as it is, under a name with the same endings, and returns its new path. */
  String copy(Path source) throws IOException {
    String name = String.valueOf(source.getFileName());
    int dot = name.indexOf('.') < 0 ? name.length() : name.indexOf('.');
    String file = next(name.substring(0, dot), name.substring(dot).replaceAll("[^A-Za-z0-9.]", ""));
    Files.createDirectories(folder.resolve("data"));
    Files.copy(source, folder.resolve(file));
    return file;
  }

  private String dense(Matrix a, String name) throws IOException {
    String file = next(name, ".mtx");
    try (Writer out = open(file)) {
      out.write(banner("array", a.rows() + " " + a.columns()));
      for (int j = 0; j < a.columns(); j++) {
        for (int r = 0; r < a.rows(); r++) {
          out.write(Yaml.number(a.get(r, j)) + "\n");
        }
      }
    }
    return file;
  }

  /** Writes the nonzero entries, or else a 1 in the place of each zero that is stored. */
  private String sparse(Matrix a, String name, boolean zeros) throws IOException {
    String file = next(name, ".mtx");
    long entries = Arrays.stream(a.values()).filter(value -> (value == 0) == zeros).count();
    try (Writer out = open(file)) {
      out.write(banner("coordinate", a.rows() + " " + a.columns() + " " + entries));
      for (int r = 0; r < a.rows(); r++) {
        for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
          if ((a.values()[k] == 0) == zeros) {
            out.write(
                (r + 1)
                    + " "
                    + (a.column(r, k) + 1)
                    + " "
                    + Yaml.number(zeros ? 1 : a.values()[k])
                    + "\n");
          }
        }
      }
    }
    return file;
  }

  private static String banner(String layout, String size) {
    return "%%MatrixMarket matrix " + layout + " real general\n" + size + "\n";
  }

  /** A plug-in chooses its parameters' names, so only their letters get into a path. */
  private String next(String name, String extension) {
    count++;
    return "data/" + count + "-" + name.replaceAll("[^A-Za-z0-9]", "") + extension;
  }

  private Writer open(String file) throws IOException {
    Files.createDirectories(folder.resolve("data"));
    return Files.newBufferedWriter(folder.resolve(file));
  }
}
