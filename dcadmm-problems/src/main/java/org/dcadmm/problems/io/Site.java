package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.data.CsvDataReader;
import org.dcadmm.problems.internal.data.LibsvmReader;
import org.dcadmm.problems.internal.data.SiteDescription;
import org.dcadmm.problems.internal.data.SiteRows;
import org.dcadmm.problems.internal.fit.Identifiers;
import org.dcadmm.problems.internal.readers.ReaderAccess.SiteReader;
import org.dcadmm.problems.internal.text.Lines;

/**
 * The rows that one party to a fit holds. The others need only its {@link #description}, from which
 * all derive the same {@link LinearModel}. Immutable.
 */
public final class Site {
  final SiteRows rows;
  private final SiteDescription description;

  private Site(SiteRows rows) {
    this.rows = rows;
    description = rows.description();
  }

  /** Reads a site's {@link Format#CSV} or {@link Format#LIBSVM} file. */
  public static Site read(String name, Path file, Format format, DataSet.Options options) {
    options.requireNoSheet(file);
    return switch (format) {
      case LIBSVM -> new Site(LibsvmReader.readSite(name, file, options));
      case CSV -> new Site(CsvDataReader.readSite(name, Lines.opener(file), options.parsed()));
      default -> throw DataSet.noDataSet(file, format);
    };
  }

  Optional<String> labelColumn() {
    return Optional.of(description.label.name())
        .filter(name -> description.layout != SiteDescription.Layout.LIBSVM);
  }

  /** Reads a site's table from UTF-8 text in memory, which messages call {@code source}. */
  static Site parse(String name, String source, byte[] table, DataSet.Options options) {
    return new Site(CsvDataReader.readSite(name, Lines.opener(source, table), options.parsed()));
  }

  /**
   * Reads a site from each file, and names it after the file. Unless the options name the label, it
   * is the first file's last column, wherever the other files have that.
   */
  public static List<Site> readAll(List<Path> files, DataSet.Options options) {
    return readAll(files, options, (name, file, own) -> read(name, file, Format.detect(file), own));
  }

  static List<Site> readAll(List<Path> files, DataSet.Options options, SiteReader reader) {
    List<String> names = names(files);
    List<Site> sites = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      boolean follows = i > 0 && sites.get(0).description.layout == SiteDescription.Layout.NAMED;
      sites.add(
          reader.read(
              names.get(i),
              files.get(i),
              follows ? options.withDefaultLabel(sites.get(0).description.label.name()) : options));
    }
    return List.copyOf(sites);
  }

  /** Returns the files' names without extensions, with as many folders as tell them apart. */
  static List<String> names(List<Path> files) {
    List<Path> paths = files.stream().map(file -> file.toAbsolutePath().normalize()).toList();
    for (int i = 0; i < paths.size(); i++) {
      if (paths.indexOf(paths.get(i)) < i) {
        throw new InvalidInputException(
            files.get(i) + " is given twice, so its rows would count twice. Give it once.");
      }
    }
    int deepest = paths.stream().mapToInt(Path::getNameCount).max().orElse(0);
    return IntStream.rangeClosed(1, deepest)
        .mapToObj(depth -> paths.stream().map(path -> stem(path, depth)).toList())
        .filter(names -> names.stream().distinct().count() == names.size())
        .findFirst()
        .orElseGet(() -> files.stream().map(Path::toString).toList());
  }

  private static String stem(Path path, int depth) {
    int end = path.getNameCount();
    return (end == 0 ? path : path.subpath(Math.max(0, end - depth), end))
        .toString()
        .replace('\\', '/')
        .replaceFirst("(?i)(?<=[^/])\\.[a-z]+(\\.gz)?$", "");
  }

  /** Returns the name, which is also that of the site's agent. */
  public String name() {
    return description.name();
  }

  /**
   * Returns what to send to the other sites, for {@link LinearModel#fromDescriptions}: the names
   * and units of the columns, the categories that occur and, if the loss has classes or the labels
   * are words, the classes that occur. It holds no row, count or sum. All sites must run the same
   * version.
   *
   * @throws InvalidInputException if the categories of a column could identify the rows
   */
  public byte[] description(Loss loss) {
    List<String> identifiers = Identifiers.refusals(rows);
    if (!identifiers.isEmpty()) {
      throw new InvalidInputException("Site '" + name() + "': " + identifiers.get(0));
    }
    return descriptionFor(loss).toBytes();
  }

  SiteDescription descriptionFor(Loss loss) {
    return loss.classifies() ? description : description.withoutLabelValues();
  }

  /** Returns the number of rows. */
  public int rows() {
    return rows.size();
  }

  /** Returns how many more rows were passed over for a missing value. */
  public int skippedRows() {
    return rows.responses().skippedRows;
  }

  /** Returns this site's term of the {@link DataSet#saturatedLoss saturated loss}. */
  public double saturatedLoss(Loss loss) {
    return rows.responses().saturatedLoss(loss);
  }
}
