package org.dcadmm.problems.internal.readers;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.LinearModel;
import org.dcadmm.problems.io.Loss;
import org.dcadmm.problems.io.Site;
import org.jspecify.annotations.Nullable;

/** Reaches members of {@code org.dcadmm.problems.io} that would be exported if they were public. */
public abstract class ReaderAccess {
  private static volatile @Nullable ReaderAccess instance;

  /**
   * A column of a model, as a result stores it.
   *
   * @param levels none for numbers; for a category, the reference and then those with indicators
   * @param unit {@code date}, {@code %}, a currency, or nothing
   */
  public record Column(String name, List<String> levels, String unit) {}

  /** Reads one site's file. */
  public interface SiteReader {
    /** Returns the site of this name. */
    Site read(String name, Path file, DataSet.Options options);
  }

  /** For the one implementation. */
  protected ReaderAccess() {}

  /** Takes the implementation, which {@link LinearModel} gives as it is initialised. */
  public static void register(ReaderAccess access) {
    instance = access;
  }

  /** Returns the implementation. */
  public static ReaderAccess get() {
    try {
      Class.forName(LinearModel.class.getName(), true, LinearModel.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
    return Objects.requireNonNull(instance);
  }

  /** Returns a model from its stored parts, and whether its first category has every level. */
  public abstract LinearModel model(
      List<Column> columns,
      boolean keepsReference,
      List<String> classes,
      DataSet.Fit fit,
      Optional<String> offset);

  /** Returns a model from its stored formula, given what each of its columns held. */
  public abstract LinearModel model(
      String formula, Function<String, Column> columns, List<String> classes, DataSet.Fit fit);

  /** Returns the names of a model's variables, without the intercept. */
  public abstract List<String> featureNames(LinearModel model);

  /** Returns the parameters from which the provider {@code cox} makes an agent's loss again. */
  public abstract Map<String, Object> coxParameters(Objective loss);

  /** Returns the columns that give a model's variables, in their order. */
  public abstract List<Column> columns(LinearModel model);

  /** Returns {@link LinearModel#defaultLoss} of the sites that have these descriptions. */
  public abstract Loss defaultLoss(List<byte[]> descriptions);

  /** Returns what a site's description holds. */
  public abstract Described described(byte[] description);

  /** Returns what {@link Site#description} would hold, even if that refuses an identifier. */
  public abstract Described described(Site site, Loss loss);

  /** Counts the rows of a site that is to send its description for a fit. */
  public abstract Census census(Site site, DataSet.Fit fit);

  /** Does as {@link Site#readAll}, with another reader. */
  public abstract List<Site> readSites(
      List<Path> files, DataSet.Options options, SiteReader reader);

  /** Reads a table from UTF-8 text in memory, which messages call {@code source}. */
  public abstract DataSet parse(String source, byte[] table, DataSet.Options options);

  /** Reads a site's table likewise. */
  public abstract Site parseSite(String name, String source, byte[] table, DataSet.Options options);

  /** Does as {@link LinearModel#predict} for such a table. */
  public abstract List<LinearModel.Prediction> predict(
      LinearModel model,
      double[] x,
      String source,
      byte[] table,
      DataSet.Options options,
      List<String> kept);

  /** Returns the name of a table's column of labels, or its position if there is no header. */
  public abstract Optional<String> labelColumn(DataSet data);

  /** Returns that of a site's table likewise. */
  public abstract Optional<String> labelColumn(Site site);

  /** Returns a site's rows with a model's columns, and any classes as −1 and +1. */
  public abstract DataSet encode(LinearModel model, Site site);

  /** Returns a data set's rows with the columns that a fit has. */
  public abstract DataSet codedFor(DataSet data, DataSet.Fit fit);

  /** Returns whether a loss takes the labels for shares of successes. */
  public abstract boolean hasShares(DataSet data, Loss loss);

  /** Returns the names of a matrix file's columns, or none if they have no names. */
  public abstract List<String> header(Path matrix);
}
