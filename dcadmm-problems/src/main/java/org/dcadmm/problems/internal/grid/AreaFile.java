package org.dcadmm.problems.internal.grid;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.problems.internal.table.Records;
import org.dcadmm.problems.internal.table.Sample;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;
import org.dcadmm.problems.io.TextFiles;

/** A table with a row for each bus: its number and its area. A header may name the two columns. */
public final class AreaFile {
  private static final String WAY_OUT = " Write a bus's number and its area on each line.";

  private record Listed(String area, int line) {}

  private final Lines lines;
  private final GridData grid;
  private final Map<Long, Listed> listed = new HashMap<>();
  private int busColumn = 0;
  private int areaColumn = 1;
  private int columns = 2;

  private AreaFile(Lines lines, GridData grid) {
    this.lines = lines;
    this.grid = grid;
  }

  /** Returns the area of each bus in service. */
  public static List<String> read(Path file, GridData grid) {
    byte delimiter = Sample.of(Lines.opener(file)).delimiter;
    try (var lines = new Lines(file)) {
      return new AreaFile(lines, grid).areas(new Records(lines, delimiter));
    }
  }

  private List<String> areas(Records records) {
    boolean first = true;
    while (records.advance()) {
      if (records.looksLikeComment()) {
        continue;
      }
      if (first && TextFiles.parseNumber(records.text(0)).isEmpty()) {
        header(records);
      } else {
        row(records);
      }
      first = false;
    }
    List<String> areas = new ArrayList<>();
    for (GridData.Bus bus : grid.buses) {
      Listed own = listed.get(bus.number());
      if (own == null) {
        throw lines.fileError("bus " + bus.number() + " is in no area. Add a line for it.");
      }
      areas.add(own.area());
    }
    return areas;
  }

  private void header(Records cells) {
    List<String> names =
        IntStream.range(0, cells.size()).mapToObj(cells::text).map(Words::lower).toList();
    int[] areas =
        IntStream.range(0, names.size()).filter(k -> names.get(k).contains("area")).toArray();
    int[] buses =
        IntStream.range(0, names.size())
            .filter(k -> names.get(k).matches("bus([ _]?(i|id|no|number))?"))
            .toArray();
    columns = names.size();
    if (areas.length == 1 && buses.length == 1) {
      areaColumn = areas[0];
      busColumn = buses[0];
    } else if (columns != 2) {
      throw lines.error("the header must have one column 'bus' and one 'area'. Rename them.");
    } else if (buses.length == 1 || areas.length == 1) {
      busColumn = buses.length == 1 ? buses[0] : 1 - areas[0];
      areaColumn = 1 - busColumn;
    }
  }

  private void row(Records cells) {
    if (cells.size() > columns) {
      throw lines.error(
          "there are " + cells.size() + " cells in place of " + columns + "." + WAY_OUT);
    }
    String bus = cells.text(busColumn);
    long number =
        whole(bus)
            .filter(grid::hasBus)
            .orElseThrow(
                () -> lines.error("the grid has no bus " + Lines.quoted(bus) + "." + WAY_OUT));
    String written = cells.text(areaColumn);
    if (written.isBlank()) {
      throw lines.error("bus " + number + " is in no area." + WAY_OUT);
    }
    String area = whole(written).map(label -> Areas.name(label)).orElse(written);
    Listed earlier = listed.put(number, new Listed(area, lines.number()));
    if (earlier != null && !earlier.area().equals(area)) {
      throw lines.error(
          "bus "
              + number
              + " is in "
              + Lines.quoted(area)
              + ", and on line "
              + earlier.line()
              + " in "
              + Lines.quoted(earlier.area())
              + ". List it once.");
    }
  }

  private static Optional<Long> whole(String text) {
    return text.matches("[0-9]{1,15}(\\.0*)?")
        ? Optional.of((long) Double.parseDouble(text))
        : Optional.empty();
  }
}
