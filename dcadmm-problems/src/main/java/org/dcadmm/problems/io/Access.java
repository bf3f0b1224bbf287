package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.internal.Cox;
import org.dcadmm.problems.internal.data.SiteDescription;
import org.dcadmm.problems.internal.fit.CommonClasses;
import org.dcadmm.problems.internal.fit.RowCounts;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.formula.FormulaParser;
import org.dcadmm.problems.internal.formula.ModelColumn;
import org.dcadmm.problems.internal.readers.Census;
import org.dcadmm.problems.internal.readers.Described;
import org.dcadmm.problems.internal.readers.ReaderAccess;

/** The one implementation of {@link ReaderAccess}. */
final class Access extends ReaderAccess {
  @Override
  public LinearModel model(
      List<Column> columns,
      boolean keepsReference,
      List<String> classes,
      DataSet.Fit fit,
      Optional<String> offset) {
    return LinearModel.of(
        new Design(columns.stream().map(Access::column).toList(), keepsReference, Optional.empty()),
        classes,
        fit,
        offset);
  }

  @Override
  public LinearModel model(
      String text, Function<String, Column> columns, List<String> classes, DataSet.Fit fit) {
    Formula formula = FormulaParser.parse(text);
    if (formula.hasDot()) {
      throw Formula.refusal("a stored one has no dot. Fit the model again.");
    }
    var design =
        new Design(formula.predictorColumns().stream().map(columns).map(Access::column).toList());
    return LinearModel.of(design.under(Optional.of(formula)), classes, fit, formula.offsetText());
  }

  private static ModelColumn column(Column stored) {
    return new ModelColumn(stored.name(), stored.levels(), stored.unit());
  }

  @Override
  public List<String> featureNames(LinearModel model) {
    return model.featureNames();
  }

  @Override
  public Map<String, Object> coxParameters(Objective loss) {
    return ((Cox) loss).parameters();
  }

  @Override
  public List<Column> columns(LinearModel model) {
    return model.columns().stream()
        .map(one -> new Column(one.name(), one.levels(), one.unit()))
        .toList();
  }

  @Override
  public Loss defaultLoss(List<byte[]> descriptions) {
    return CommonClasses.defaultLoss(
        descriptions.stream().map(SiteDescription::fromBytes).toList());
  }

  @Override
  public Described described(byte[] description) {
    return SiteDescription.fromBytes(description).contents();
  }

  @Override
  public Described described(Site site, Loss loss) {
    return site.descriptionFor(loss).contents();
  }

  @Override
  public Census census(Site site, DataSet.Fit fit) {
    return RowCounts.of(site.rows, site.descriptionFor(fit.loss()), fit);
  }

  @Override
  public List<Site> readSites(List<Path> files, DataSet.Options options, SiteReader reader) {
    return Site.readAll(files, options, reader);
  }

  @Override
  public DataSet parse(String source, byte[] table, DataSet.Options options) {
    return DataSet.parse(source, table, options);
  }

  @Override
  public Site parseSite(String name, String source, byte[] table, DataSet.Options options) {
    return Site.parse(name, source, table, options);
  }

  @Override
  public List<LinearModel.Prediction> predict(
      LinearModel model,
      double[] x,
      String source,
      byte[] table,
      DataSet.Options options,
      List<String> kept) {
    return model.predict(x, source, table, options, kept);
  }

  @Override
  public Optional<String> labelColumn(DataSet data) {
    return data.rows.labelColumn();
  }

  @Override
  public Optional<String> labelColumn(Site site) {
    return site.labelColumn();
  }

  @Override
  public DataSet encode(LinearModel model, Site site) {
    return model.encode(site);
  }

  @Override
  public DataSet codedFor(DataSet data, DataSet.Fit fit) {
    return data.codedFor(fit);
  }

  @Override
  public boolean hasShares(DataSet data, Loss loss) {
    return data.hasShares(loss);
  }

  @Override
  public List<String> header(Path matrix) {
    return Matrices.header(matrix);
  }
}
