package org.dcadmm.problems.internal.data;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.ModelColumn;
import org.dcadmm.problems.internal.readers.MissingValues;
import org.dcadmm.problems.internal.table.IncompleteRows;
import org.dcadmm.problems.internal.table.Layouts;
import org.dcadmm.problems.internal.text.Limits;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberBuffer;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.dcadmm.problems.internal.text.Numbers;
import org.dcadmm.problems.internal.text.Words;
import org.dcadmm.problems.io.DataSet;

/**
 * Reads a data set with {@code label[:weight] [qid:n] index:value ... [# comment]} on each line.
 */
public final class LibsvmReader {
  private final Lines lines;
  private final boolean skipIncomplete;
  private final Numbers numbers;
  private final Labels labels;
  private final NumberBuffer entries;
  private final NumberBuffer weights;
  private int[] starts = new int[16];
  private int[] rowIndices = new int[16];
  private double[] rowValues = new double[16];
  private int rowSize;
  private int largestIndex = -1;
  private boolean zeroBased;
  private final IncompleteRows incomplete = new IncompleteRows();
  private final Set<String> gapsInRow = new LinkedHashSet<>();
  private int firstWeightLine;
  private boolean weightsAreCertain;

  private LibsvmReader(Lines lines, boolean skipIncomplete) {
    this.lines = lines;
    this.skipIncomplete = skipIncomplete;
    numbers = new Numbers(lines);
    labels = new Labels(lines, "the label");
    weights = new NumberBuffer(lines, false);
    entries = new NumberBuffer(lines, true);
  }

  public static LabelledRows read(Path file, DataSet.Options options) {
    return read(
        file,
        options,
        reader -> {
          Matrix features = reader.features();
          Design design =
              reader.zeroBased ? Design.numbered(0, features.columns()) : new Design(List.of());
          return new LabelledRows(
              Layouts.best(features),
              design,
              reader.responses(false),
              Optional.empty(),
              Optional.empty());
        });
  }

  public static SiteRows readSite(String name, Path file, DataSet.Options options) {
    return read(
        file,
        options,
        reader -> {
          Matrix features = reader.features();
          Responses responses = reader.responses(true);
          Design own = Design.numbered(reader.zeroBased ? 0 : 1, features.columns());
          return new SiteRows(
              new SiteDescription(
                  name,
                  SiteDescription.Layout.LIBSVM,
                  own.terms(),
                  Stream.of("label", "", "").map(ModelColumn::numeric).toList(),
                  SiteDescription.Classes.of(responses),
                  List.of(),
                  Map.of(),
                  Optional.empty()),
              design -> design.encode(features, own.names(), file.toString()),
              responses,
              row -> row);
        });
  }

  private static <T> T read(Path file, DataSet.Options options, Function<LibsvmReader, T> finish) {
    try (var lines = new Lines(file)) {
      if (options.formula().isPresent()) {
        throw lines.fileError(
            "a LIBSVM file has no names for its columns. Leave out --formula, or give a table.");
      } else if (options.label().isPresent()
          || options.weights().isPresent()
          || options.offset().isPresent()
          || !options.drop().isEmpty()
          || !options.categorical().isEmpty()) {
        throw lines.fileError(
            "a LIBSVM file has its label first and no columns to drop. Leave out --label, --drop, --categorical, --weights and --offset.");
      }
      var reader = new LibsvmReader(lines, options.skipIncomplete());
      while (lines.advance()) {
        reader.readLine();
      }
      return finish.apply(reader);
    }
  }

  private void readLine() {
    int labelStart = skipBlanks(lines.start());
    if (isOver(labelStart) || lines.bytes()[labelStart] == '%') {
      return;
    }
    int labelEnd = wordEnd(labelStart);
    rowSize = 0;
    boolean complete = true;
    for (int at = skipBlanks(labelEnd); !isOver(at); ) {
      int end = wordEnd(at);
      complete &= readPair(at, end);
      at = skipBlanks(end);
    }
    int colon = indexOf(':', labelStart, labelEnd);
    if (complete && readLabel(labelStart, colon)) {
      readWeight(labelStart, colon, labelEnd);
      keepRow();
    } else {
      incomplete.add(gapsInRow);
      gapsInRow.clear();
    }
  }

  /** Returns false if the value is missing and the row is to be skipped. */
  private boolean readPair(int from, int to) {
    byte[] bytes = lines.bytes();
    long index = 0;
    int colon = from;
    for (; colon < to && NumberScanner.isDigit(bytes[colon]); colon++) {
      index = Math.min(10 * index + (bytes[colon] - '0'), Integer.MAX_VALUE);
    }
    if (colon == from || colon == to || bytes[colon] != ':') {
      requireQueryId(lines.text(from, to));
      return true;
    }
    if (index > largestIndex) {
      noteLargest(index, from, colon);
    }
    zeroBased |= index == 0;
    double value = numbers.at(colon + 1, to);
    if (!Double.isFinite(value)) {
      requireSkippable("feature " + index, lines.text(colon + 1, to));
      return false;
    }
    if (rowSize == rowIndices.length) {
      rowIndices = Arrays.copyOf(rowIndices, 2 * rowSize);
      rowValues = Arrays.copyOf(rowValues, 2 * rowSize);
    }
    rowIndices[rowSize] = (int) index;
    rowValues[rowSize++] = value;
    return true;
  }

  private void noteLargest(long index, int from, int to) {
    largestIndex =
        Limits.dimension(
            index, "the feature index " + Lines.quoted(lines.text(from, to)), lines::error);
  }

  private void requireQueryId(String word) {
    if (!Words.lower(word).startsWith("qid:") && !Words.trim(word).isEmpty()) {
      throw lines.error(
          Lines.quoted(word)
              + " is not index:value with a whole index of 0 or more. Correct it, or begin the line with # if it is not data.");
    }
  }

  private void requireSkippable(String what, String word) {
    if (!MissingValues.isMissing(word)) {
      throw lines.error(
          what + " is " + Lines.quoted(word) + ", which is not a finite number. Correct it.");
    }
    if (!skipIncomplete) {
      throw lines.error(
          what
              + " has a missing value. Fill it in, or pass over such rows with --skip-incomplete.");
    }
    gapsInRow.add(word);
  }

  private boolean readLabel(int from, int to) {
    double number = numbers.at(from, to);
    // In this format a comma separates several labels.
    if (Double.isFinite(number) && indexOf(',', from, to) == to) {
      labels.add(number);
      return true;
    }
    String word = lines.text(from, to);
    if (word.contains(",") || word.contains(";")) {
      throw lines.error(
          Lines.quoted(word)
              + " is not one label. Give each row one, with a decimal point if any; for a table, use --format csv.");
    }
    if (MissingValues.isMissing(word) || !Double.isNaN(number)) {
      requireSkippable("the label", word);
      return false;
    }
    labels.add(word, lines.number());
    return true;
  }

  /** Reads what follows the label's colon. A row that lacks its label looks the same. */
  private void readWeight(int from, int colon, int to) {
    if (colon < to) {
      double weight = numbers.at(colon + 1, to);
      String label = lines.text(from, colon);
      if (!(weight >= 0) || Double.isInfinite(weight) || label.equalsIgnoreCase("qid")) {
        throw lines.error(
            "the line begins with "
                + Lines.quoted(lines.text(from, to))
                + ", and so has no label or a weight that is not a finite number, 0 or more. Begin with label or label:weight.");
      }
      weightsAreCertain |=
          !label.matches("\\d{1,9}") || (rowSize > 0 && Integer.parseInt(label) >= rowIndices[0]);
      firstWeightLine = weights.size() == 0 ? lines.number() : firstWeightLine;
      weights.add(weight);
    }
    if (weights.size() > 0 && weights.size() != labels.size()) {
      throw lines.errorAt(
          firstWeightLine,
          "this line has no label, or has a weight that other lines lack. Begin every line with its label, or every line with label:weight.");
    }
  }

  /** Returns the place of a character in a range, or the range's end. */
  private int indexOf(char wanted, int from, int to) {
    int k = from;
    while (k < to && lines.bytes()[k] != wanted) {
      k++;
    }
    return k;
  }

  private void keepRow() {
    for (int k = 1; k < rowSize; k++) {
      if (rowIndices[k - 1] >= rowIndices[k]) {
        sortRow();
      }
    }
    for (int k = 0; k < rowSize; k++) {
      if (rowValues[k] != 0) {
        entries.add(rowIndices[k], rowValues[k]);
      }
    }
    if (labels.size() == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    starts[labels.size()] = entries.size();
  }

  private void sortRow() {
    long[] keys = new long[rowSize];
    Arrays.setAll(keys, k -> ((long) rowIndices[k] << 32) | k);
    Arrays.sort(keys);
    double[] unsorted = Arrays.copyOf(rowValues, rowSize);
    for (int k = 0; k < rowSize; k++) {
      rowIndices[k] = (int) (keys[k] >>> 32);
      rowValues[k] = unsorted[(int) keys[k]];
      if (k > 0 && rowIndices[k] == rowIndices[k - 1]) {
        throw lines.error("feature " + rowIndices[k] + " is given twice. Keep one value.");
      }
    }
  }

  private Matrix features() {
    numbers.finish();
    if (labels.size() == 0 || largestIndex < 0) {
      throw lines.fileError(
          "there are no complete rows with features. Each line needs a label and index:value pairs.");
    }
    if (weights.size() > 0 && !weightsAreCertain) {
      throw lines.errorAt(
          firstWeightLine,
          "the line has no label, or begins with label:weight; no line shows which. Put the label first, and if it has a weight, write it with a sign, as in +1:2.5.");
    }
    int base = zeroBased ? 0 : 1;
    int[] columns = entries.takeColumns();
    Arrays.setAll(columns, k -> columns[k] - base);
    int width = largestIndex + 1 - base;
    return Matrix.sparse(
        width, Arrays.copyOf(starts, labels.size() + 1), columns, entries.takeValues());
  }

  private Responses responses(boolean amongSites) {
    incomplete.report(lines, "passed over", labels.size());
    return labels
        .finish(incomplete.count(), amongSites)
        .with(weights.size() == 0 ? null : weights.takeValues(), null);
  }

  private boolean isOver(int at) {
    return at == lines.end() || lines.bytes()[at] == '#';
  }

  private int skipBlanks(int from) {
    byte[] bytes = lines.bytes();
    int k = from;
    while (k < lines.end() && (bytes[k] == ' ' || bytes[k] == '\t')) {
      k++;
    }
    return k;
  }

  private int wordEnd(int from) {
    byte[] bytes = lines.bytes();
    for (int k = from, end = lines.end(); k < end; k++) {
      byte b = bytes[k];
      if (b <= '#' && (b == ' ' || b == '\t' || b == '#')) {
        return k;
      }
    }
    return lines.end();
  }
}
