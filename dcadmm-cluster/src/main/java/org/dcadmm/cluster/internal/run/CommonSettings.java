package org.dcadmm.cluster.internal.run;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;

/** What all hosts must have in common, each under the words that name it in a message. */
record CommonSettings(Map<String, String> values) {
  static final String RELEASE = "the release of dcadmm";

  byte[] encode() {
    return new Encoder(256).map(values, Encoder::text).toBytes();
  }

  static CommonSettings decode(byte[] message) {
    Decoder in = new Decoder(message);
    CommonSettings read = new CommonSettings(in.map(Decoder::text));
    in.end();
    return read;
  }

  /** Returns a phrase for each value that another host does not share. */
  List<String> differences(CommonSettings theirs) {
    return Stream.concat(values.keySet().stream(), theirs.values.keySet().stream())
        .distinct()
        .filter(key -> !value(key).equals(theirs.value(key)))
        .map(key -> key + " is " + theirs.value(key) + " there and " + value(key) + " here")
        .toList();
  }

  /** Returns whether a result that was stored under other settings, by any release, serves. */
  boolean accepts(CommonSettings stored) {
    return differences(stored).stream().allMatch(phrase -> phrase.startsWith(RELEASE));
  }

  private String value(String key) {
    return values.getOrDefault(key, "not set");
  }
}
