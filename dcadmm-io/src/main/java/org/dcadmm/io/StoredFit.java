package org.dcadmm.io;

import java.nio.file.Path;
import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.io.internal.input.FitFile;
import org.dcadmm.io.internal.input.Pipes;
import org.dcadmm.io.internal.input.Tables;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.LinearModel;

/**
 * The model and coefficients in the JSON result of a fit, as {@code dcadmm predict} uses them.
 * Immutable.
 */
public final class StoredFit {
  private final FitFile stored;

  private StoredFit(FitFile stored) {
    this.stored = stored;
  }

  /**
   * Reads what {@link ProblemInstance#writeResult} or the command wrote for a data set.
   *
   * @throws InvalidInputException if it is not the result of a fit, or was not solved
   */
  public static StoredFit read(Path result) {
    return new StoredFit(FitFile.read(result));
  }

  /** Returns the model. */
  public LinearModel model() {
    return stored.model();
  }

  /** Returns a copy of the coefficients. */
  public double[] x() {
    return stored.x().clone();
  }

  /** Returns a name for each coefficient. */
  public List<String> names() {
    return stored.names();
  }

  /** Predicts each row of a table, a workbook or a LIBSVM file. Columns are matched by name. */
  public List<LinearModel.Prediction> predict(Path rows) {
    return predict(rows, DataSet.Options.defaults(), List.of());
  }

  /**
   * Does the same with options.
   *
   * @param options how the table is written, and whether incomplete rows are allowed. The columns
   *     have the roles that they had in the fit
   * @param kept columns whose text each prediction carries, such as an identifier
   */
  public List<LinearModel.Prediction> predict(
      Path rows, DataSet.Options options, List<String> kept) {
    DataSet.Options all = stored.withColumnRoles(options);
    return Pipes.read(rows, source -> Tables.predict(model(), stored.x(), source, all, kept));
  }
}
