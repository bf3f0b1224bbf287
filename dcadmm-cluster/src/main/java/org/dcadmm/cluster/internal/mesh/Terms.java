package org.dcadmm.cluster.internal.mesh;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.cluster.internal.wire.Subject;

/** What all hosts must have in common, each under the words that name it in a message. */
public record Terms(Map<String, String> values) {
  public byte[] encode() {
    return Subject.TERMS.letter().map(values, Encoder::text).toBytes();
  }

  public static Terms decode(byte[] letter) {
    Decoder in = Subject.TERMS.read(letter);
    Terms terms = new Terms(in.map(Decoder::text));
    in.end();
    return terms;
  }

  /** Returns a phrase for each value that another host does not share. */
  List<String> differences(Terms theirs) {
    return Stream.concat(values.keySet().stream(), theirs.values.keySet().stream())
        .distinct()
        .filter(key -> !value(key).equals(theirs.value(key)))
        .map(key -> difference(key, theirs.value(key), value(key)))
        .toList();
  }

  static String difference(String what, String theirs, String ours) {
    return what + " is " + theirs + " there and " + ours + " here";
  }

  private String value(String key) {
    return values.getOrDefault(key, "not set");
  }
}
