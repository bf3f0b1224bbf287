package org.dcadmm.problems.internal.text;

import java.util.ArrayDeque;

/**
 * Numbers, each with an optional column, collected in chunks so that growing copies nothing. Taking
 * them out releases the chunks.
 */
public final class NumberBuffer {
  private static final int FIRST_CHUNK = 1 << 8;
  private static final int LARGEST_CHUNK = 1 << 15;

  private final Lines lines;
  private final boolean indexed;
  private final ArrayDeque<double[]> valueChunks = new ArrayDeque<>();
  private final ArrayDeque<int[]> columnChunks = new ArrayDeque<>();
  private double[] values = {};
  private int[] columns = {};
  private int used;
  private int size;

  public NumberBuffer(Lines lines, boolean indexed) {
    this.lines = lines;
    this.indexed = indexed;
  }

  public int size() {
    return size;
  }

  public void add(double value) {
    if (used == values.length) {
      grow();
    }
    values[used++] = value;
    size++;
  }

  public void addAll(double[] row) {
    for (int at = 0; at < row.length; ) {
      if (used == values.length) {
        grow();
      }
      int count = Math.min(row.length - at, values.length - used);
      System.arraycopy(row, at, values, used, count);
      at += count;
      used += count;
      size += count;
    }
  }

  public void add(int column, double value) {
    add(value);
    columns[used - 1] = column;
  }

  public double[] takeValues() {
    double[] all = new double[size];
    for (int at = 0; at < size; ) {
      double[] chunk = valueChunks.remove();
      System.arraycopy(chunk, 0, all, at, Math.min(chunk.length, size - at));
      at += chunk.length;
    }
    return all;
  }

  public int[] takeColumns() {
    int[] all = new int[size];
    for (int at = 0; at < size; ) {
      int[] chunk = columnChunks.remove();
      System.arraycopy(chunk, 0, all, at, Math.min(chunk.length, size - at));
      at += chunk.length;
    }
    return all;
  }

  private void grow() {
    if (size > Limits.ENTRIES) {
      throw lines.error(
          "the file has more than the limit of "
              + Limits.ENTRIES
              + " numbers. Give each agent a file of its own in a problem file.");
    }
    // The values will be held twice as they are taken out.
    int length = Math.max(FIRST_CHUNK, Math.min(LARGEST_CHUNK, size));
    lines.reserve((indexed ? 20L : 16L) * length);
    values = new double[length];
    valueChunks.add(values);
    if (indexed) {
      columns = new int[values.length];
      columnChunks.add(columns);
    }
    used = 0;
  }
}
