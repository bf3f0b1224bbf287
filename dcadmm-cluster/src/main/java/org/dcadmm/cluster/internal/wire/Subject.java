package org.dcadmm.cluster.internal.wire;

import java.util.List;

/** What a letter is about, which is its first byte. */
public enum Subject {
  /** What the hosts must have in common; the first letter to each incarnation. */
  TERMS(1),
  /** Voids the letters before it, and names the session of those after it. */
  OPEN(2),
  /** The sender gives up, and says why. */
  ABORT(3),
  /** The sender's agents, links and checkpoints. */
  INTRODUCTION(4),
  /** One round's packets. */
  BATCH(5),
  /** How the sender's rounds ended, and what it sent in them. */
  REPORT(6),
  /** The sender has its result, and needs nothing more. */
  DONE(7);

  private static final List<Subject> ALL = List.of(values());

  private final byte code;

  Subject(int code) {
    this.code = (byte) code;
  }

  /** Begins a letter. */
  public Encoder letter() {
    return letter(64);
  }

  /** Begins a letter with room for so many more bytes. */
  public Encoder letter(int size) {
    return new Encoder(1 + size).code(code);
  }

  /** Returns the rest of a letter that must have this subject. */
  public Decoder read(byte[] letter) {
    Decoder rest = new Decoder(letter);
    if (rest.code() != code) {
      throw new Malformed("a letter of type " + of(letter) + " came in place of " + this);
    }
    return rest;
  }

  public static Subject of(byte[] letter) {
    for (Subject subject : ALL) {
      if (letter.length > 0 && subject.code == letter[0]) {
        return subject;
      }
    }
    throw new Malformed("a letter's subject is unknown");
  }
}
