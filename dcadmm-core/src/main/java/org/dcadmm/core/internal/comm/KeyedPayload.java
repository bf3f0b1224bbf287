package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.KeyedTerms;
import org.dcadmm.core.internal.linalg.Vectors;

/** A payload's parts as terms by key. Each part has a range of keys of its own. */
final class KeyedPayload implements KeyedTerms {
  private final Payload payload;
  private final long[] keys;
  private final double[] values;
  private final int gathered;
  private final int summed;
  private final long firstReturned;
  private final long firstMaximum;

  KeyedPayload(Payload payload) {
    this.payload = payload;
    gathered = payload.gathered.length;
    summed = gathered + payload.sums.length;
    keys = new long[summed + payload.maxima.length];
    values = new double[keys.length];
    firstReturned = payload.gathered.packKeys(keys, 0, 0);
    firstMaximum = payload.sums.packKeys(keys, gathered, firstReturned);
    payload.maxima.packKeys(keys, summed, firstMaximum);
    payload.gathered.pack(values, 0);
    pack(values);
  }

  @Override
  public long[] keys() {
    return keys;
  }

  @Override
  public double[] values() {
    return values;
  }

  @Override
  public long firstReturned() {
    return firstReturned;
  }

  @Override
  public long firstMaximum() {
    return firstMaximum;
  }

  @Override
  public void atRoot(long[] all, double[] totals) {
    int[] places = Arrays.stream(keys).mapToInt(key -> Arrays.binarySearch(all, key)).toArray();
    double[] own = Vectors.of(keys.length, k -> totals[places[k]]);
    payload.gathered.unpack(own, 0);
    accept(own);
    payload.finish(Arrays.stream(all).takeWhile(key -> key < firstReturned).toArray());
    pack(own);
    IntStream.range(gathered, keys.length).forEach(k -> totals[places[k]] = own[k]);
  }

  /** Replaces the parts that are returned. */
  void accept(double[] totals) {
    payload.sums.unpack(totals, gathered);
    payload.maxima.unpack(totals, summed);
  }

  private void pack(double[] into) {
    payload.sums.pack(into, gathered);
    payload.maxima.pack(into, summed);
    Collectives.prepareMaxima(into, summed);
  }
}
