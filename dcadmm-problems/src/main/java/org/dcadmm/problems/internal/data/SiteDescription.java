package org.dcadmm.problems.internal.data;

import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.formula.FormulaParser;
import org.dcadmm.problems.internal.formula.ModelColumn;
import org.dcadmm.problems.internal.readers.Described;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.internal.text.Words;

/**
 * What a site tells the others of its table: the names and units of its columns, the categories
 * that occur, and the labels that occur if they could be classes. It holds no row, count or sum.
 * Immutable.
 */
public final class SiteDescription {
  /** How a file tells its columns apart. */
  public enum Layout {
    NAMED,
    POSITIONAL,
    LIBSVM
  }

  /**
   * The labels that occur.
   *
   * @param names those that are words
   * @param values those that are numbers, if they are few enough to be classes
   * @param recur whether there are at least two rows for each value
   */
  public record Classes(List<String> names, List<Double> values, boolean recur) {
    public static final int MOST = 10;

    public static Classes of(Responses responses) {
      if (responses.arePairs()) {
        return new Classes(List.of(), List.of(), false);
      }
      double[] values = responses.distinct(MOST + 1);
      boolean few =
          values.length <= 2
              || (values.length <= MOST && Arrays.stream(values).allMatch(v -> v == Math.rint(v)));
      return few && responses.classNames.isEmpty()
          ? new Classes(
              List.of(),
              Arrays.stream(values).boxed().toList(),
              2 * values.length <= responses.labels.length)
          : new Classes(responses.classNames, List.of(), false);
    }
  }

  /**
   * The formula under which a table was read.
   *
   * @param others its {@link Formula#otherColumns}, without their categories
   * @param shares whether the labels {@link Responses#lookLikeShares}
   */
  public record Stated(Formula formula, List<ModelColumn> others, boolean shares) {}

  private static final int VERSION = 1;

  private final String name;
  public final Layout layout;
  public final List<ModelColumn> columns;
  public final ModelColumn label;

  /** Their names are empty if the table has no such column. */
  public final ModelColumn weights;

  public final ModelColumn offset;
  public final Classes classes;

  /** The columns that were to be dropped, but that this site does not have. */
  public final List<String> absentDrops;

  /** Refusals, by column, of what may be identifiers in a table too short to tell. Never sent. */
  public final Map<String, String> doubts;

  public final Optional<Stated> stated;

  SiteDescription(
      String name,
      Layout layout,
      List<ModelColumn> columns,
      List<ModelColumn> labelWeightsOffset,
      Classes classes,
      List<String> absentDrops,
      Map<String, String> doubts,
      Optional<Stated> stated) {
    this.name = name;
    this.layout = layout;
    this.columns = List.copyOf(columns);
    label = labelWeightsOffset.get(0);
    weights = labelWeightsOffset.get(1);
    offset = labelWeightsOffset.get(2);
    this.classes = classes;
    this.absentDrops = List.copyOf(absentDrops);
    this.doubts = doubts;
    this.stated = stated;
  }

  public Optional<Formula> formula() {
    return stated.map(Stated::formula);
  }

  /** Returns the site's name. */
  public String name() {
    return name;
  }

  /** Returns this description without any numeric label, which only a fit of classes needs. */
  public SiteDescription withoutLabelValues() {
    return new SiteDescription(
        name,
        layout,
        columns,
        List.of(label, weights, offset),
        new Classes(classes.names, List.of(), false),
        absentDrops,
        doubts,
        stated.map(own -> new Stated(own.formula, own.others, false)));
  }

  /** Returns all that {@link #toBytes} writes of the table. */
  public Described contents() {
    List<String> labels =
        Stream.concat(classes.names.stream(), classes.values.stream().map(Words::written)).toList();
    return new Described(
        Words.lower(layout.name()),
        columns.stream().map(column -> shown(column, column.levels())).toList(),
        shown(label, labels),
        shown(weights, List.of()),
        shown(offset, List.of()),
        classes.recur,
        absentDrops,
        formula().map(Formula::toString),
        others().map(column -> shown(column, List.of())).toList(),
        stated.filter(Stated::shares).isPresent(),
        usedColumns());
  }

  private Stream<ModelColumn> others() {
    return stated.stream().flatMap(own -> own.others.stream());
  }

  private List<String> usedColumns() {
    Stream<String> responses =
        formula()
            .map(formula -> formula.label().stream())
            .orElse(Stream.of(label.name(), offset.name()));
    return Stream.concat(
            Stream.of(columns.stream(), others(), Stream.of(weights))
                .flatMap(some -> some)
                .map(ModelColumn::name),
            responses)
        .filter(column -> !column.isEmpty())
        .distinct()
        .toList();
  }

  private static ReaderAccess.Column shown(ModelColumn column, List<String> levels) {
    return new ReaderAccess.Column(column.name(), levels, column.unit());
  }

  /** Returns the bytes to send to the other sites. */
  public byte[] toBytes() {
    var out = new ByteArrayOutputStream();
    write(out, VERSION);
    write(out, name);
    write(out, layout.name());
    write(out, columns.size());
    columns.forEach(column -> write(out, column));
    List.of(label, weights, offset).forEach(column -> write(out, column));
    write(out, classes.names);
    write(out, classes.values.stream().map(Double::toHexString).toList());
    write(out, classes.recur ? 1 : 0);
    write(out, absentDrops);
    stated.ifPresent(
        own -> {
          write(out, own.formula.toString());
          write(out, own.others.size());
          own.others.forEach(column -> write(out, column));
          write(out, own.shares ? 1 : 0);
        });
    return out.toByteArray();
  }

  /** Reads what {@link #toBytes} wrote. */
  public static SiteDescription fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      require(in.getInt() == VERSION);
      var description =
          new SiteDescription(
              text(in),
              Layout.valueOf(text(in)),
              list(in, () -> column(in)),
              List.of(column(in), column(in), column(in)),
              new Classes(
                  list(in, () -> text(in)),
                  list(in, () -> Double.valueOf(text(in))),
                  in.getInt() == 1),
              list(in, () -> text(in)),
              Map.of(),
              in.hasRemaining()
                  ? Optional.of(
                      new Stated(
                          FormulaParser.parse(text(in)),
                          list(in, () -> column(in)),
                          in.getInt() == 1))
                  : Optional.empty());
      require(!in.hasRemaining());
      description.stated.ifPresent(
          own -> {
            require(!own.formula.hasDot() && description.layout == Layout.NAMED);
            require(names(description.columns).equals(own.formula.predictorColumns()));
            require(names(own.others).equals(own.formula.otherColumns()));
          });
      require(description.classes.values.stream().allMatch(Double::isFinite));
      require(
          description.layout != Layout.LIBSVM
              || description.columns.stream().allMatch(one -> one.name().matches("x\\d{1,9}")));
      return description;
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new InvalidInputException(
          "A site's description is damaged, or is of another version. Run the same dcadmm at every site.",
          e);
    }
  }

  private static List<String> names(List<ModelColumn> columns) {
    return columns.stream().map(ModelColumn::name).toList();
  }

  private static void write(ByteArrayOutputStream out, int number) {
    out.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(number).array());
  }

  private static void write(ByteArrayOutputStream out, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    write(out, bytes.length);
    out.writeBytes(bytes);
  }

  private static void write(ByteArrayOutputStream out, List<String> texts) {
    write(out, texts.size());
    texts.forEach(text -> write(out, text));
  }

  private static void write(ByteArrayOutputStream out, ModelColumn column) {
    write(out, column.name());
    write(out, column.levels());
    write(out, column.unit());
  }

  private static ModelColumn column(ByteBuffer in) {
    return new ModelColumn(text(in), list(in, () -> text(in)), text(in));
  }

  private static <T> List<T> list(ByteBuffer in, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (int left = size(in); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }

  private static String text(ByteBuffer in) {
    byte[] bytes = new byte[size(in)];
    in.get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  private static int size(ByteBuffer in) {
    int size = in.getInt();
    require(size >= 0 && size <= in.remaining());
    return size;
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new IllegalArgumentException("Not a description.");
    }
  }
}
