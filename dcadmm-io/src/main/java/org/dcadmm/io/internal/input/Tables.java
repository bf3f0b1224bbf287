package org.dcadmm.io.internal.input;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.io.internal.workbook.Workbook;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.LinearModel;
import org.dcadmm.problems.io.Site;

/** Reads rows from text, as dcadmm-problems does, or from a workbook, which counts as CSV. */
public final class Tables {
  private Tables() {}

  /** Reads a data set. */
  public static DataSet read(Path file, Format format, DataSet.Options options) {
    return either(
        file,
        format,
        options,
        () -> DataSet.read(file, format, options),
        (name, text) -> ReaderAccess.get().parse(name, text, options));
  }

  /** Reads one site of a fit. */
  public static Site readSite(String site, Path file, Format format, DataSet.Options options) {
    return either(
        file,
        format,
        options,
        () -> Site.read(site, file, format, options),
        (name, text) -> ReaderAccess.get().parseSite(site, name, text, options));
  }

  /** Refuses a file that was given among sites but is no data set. */
  public static void requireDataSet(Path file, Format format) {
    if (format != Format.CSV && format != Format.LIBSVM) {
      throw new InvalidInputException(
          file + " is no data set, and only data sets can be solved together. Give it alone.");
    }
  }

  /** Applies a model's coefficients to a file's rows. */
  public static List<LinearModel.Prediction> predict(
      LinearModel model, double[] x, Path file, DataSet.Options options, List<String> kept) {
    Format format = Workbook.formatOf(file);
    return either(
        file,
        format,
        options,
        () -> model.predict(x, file, format, options, kept),
        (name, text) -> ReaderAccess.get().predict(model, x, name, text, options, kept));
  }

  private static <T> T either(
      Path file,
      Format format,
      DataSet.Options options,
      Supplier<T> ofText,
      BiFunction<String, byte[], T> ofSheet) {
    return format == Format.CSV && Workbook.isWorkbook(file)
        ? Workbook.read(file, options.sheet(), ofSheet)
        : ofText.get();
  }
}
