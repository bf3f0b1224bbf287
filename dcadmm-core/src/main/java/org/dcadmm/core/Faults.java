package org.dcadmm.core;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.internal.graph.ContactTable;
import org.dcadmm.core.internal.graph.FaultModel;

/**
 * Imperfect links, simulated from the run's seed. Immutable.
 *
 * <p>A specification is a list such as {@code loss=0.3,delay=3}:
 *
 * <ul>
 *   <li>{@code delay=T}: each message is 0 to T rounds late.
 *   <li>{@code reorder=P}: with probability P a message is held back for 2 more rounds, so that
 *       later ones overtake it.
 *   <li>{@code loss=P}: each message is lost with probability P.
 *   <li>{@code burst=B}: those losses come in runs of B rounds on average.
 *   <li>{@code duplicate=P}: with probability P a message arrives twice.
 *   <li>{@code churn=T}: links come and go. Each is up in one of every three periods of T rounds.
 *   <li>{@code cut=FROM>TO@R}: the link between two named agents fails for good in round R.
 *   <li>{@code contacts=FILE}: links are up as a table of {@link Contact from,to,first,last} says.
 * </ul>
 */
public final class Faults {
  private static final Faults NONE = new Faults("none", FaultModel.NONE, List.of());

  private final String specification;
  private final FaultModel model;
  private final List<Contact> contacts;

  /**
   * The rounds in which a one-way link is up, both ends included. Rounds count from 1, or from 0 if
   * some contact has a round 0, and all repeat after the last.
   *
   * @param from the sender: a node's or an agent's name, or else its number, counted likewise
   * @param to the receiver
   */
  public record Contact(String from, String to, long first, long last) {
    private static final long LATEST = 1_000_000;

    /** Refuses a blank name, and rounds that are out of order or beyond a million. */
    public Contact {
      if (from.isBlank() || to.isBlank()) {
        throw new InvalidInputException("A contact has a blank name. Name both of its agents.");
      } else if (first < 0 || first > last || last > LATEST) {
        throw new InvalidInputException(
            "A contact lasts from round "
                + first
                + " to "
                + last
                + ". Give rounds in order, from 0 to "
                + LATEST
                + ".");
      }
    }
  }

  private Faults(String specification, FaultModel model, List<Contact> contacts) {
    if (!model.contacts().isEmpty() && contacts.isEmpty()) {
      throw new InvalidInputException(
          "The contacts ("
              + model.contacts()
              + ") are empty. Give from,to,first,last for each link.");
    }
    this.contacts = List.copyOf(contacts);
    this.specification = specification;
    this.model = model;
  }

  /** Returns perfect links. */
  public static Faults none() {
    return NONE;
  }

  /** Reads a specification, with any file that it names, or {@code none}. */
  public static Faults parse(String specification) {
    String text = specification.strip();
    if (text.isEmpty() || text.equalsIgnoreCase("none")) {
      return NONE;
    }
    FaultModel model = FaultModel.parse(text);
    List<Contact> contacts = new ArrayList<>();
    if (!model.contacts().isEmpty()) {
      ContactTable.read(
          model.contacts(),
          (from, to, first, last) -> contacts.add(new Contact(from, to, first, last)));
    }
    return new Faults(text, model, contacts);
  }

  /**
   * Returns these faults on links that are up only during contacts. A run leaves out the links that
   * have none. It refuses a contact that is no link of its network, and contacts whose union is not
   * strongly connected.
   */
  public Faults withContacts(List<Contact> table) {
    String text =
        (specification.equals("none") ? "" : specification + ",") + "contacts=given in Java";
    return new Faults(text, FaultModel.parse(text), table);
  }

  /** Returns the contacts; empty if links need none to be up. */
  public List<Contact> contacts() {
    return contacts;
  }

  /** Returns whether every message arrives once, in the round it is sent. */
  public boolean isPerfect() {
    return model.isPerfect();
  }

  /** Returns the specification. */
  @Override
  public String toString() {
    return specification;
  }
}
