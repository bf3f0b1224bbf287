package org.dcadmm.cluster.internal.pekko;

import java.util.function.Consumer;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.ClusterEvent;
import org.apache.pekko.cluster.Member;
import org.dcadmm.cluster.Host;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A host's one actor. It passes frames on, and logs what the cluster sees. */
final class Doorman extends AbstractActor {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);

  private final Site site;
  private final Consumer<byte[]> receiver;

  Doorman(Site site, Consumer<byte[]> receiver) {
    this.site = site;
    this.receiver = receiver;
  }

  @Override
  public void preStart() {
    Cluster.get(getContext().getSystem())
        .subscribe(
            getSelf(),
            ClusterEvent.initialStateAsEvents(),
            ClusterEvent.MemberUp.class,
            ClusterEvent.ReachabilityEvent.class);
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(byte[].class, receiver::accept)
        .match(
            ClusterEvent.MemberUp.class,
            up -> LOG.debug("Host '{}' is a member of the cluster", name(up.member())))
        .match(
            ClusterEvent.UnreachableMember.class,
            lost ->
                LOG.info(
                    "The cluster has lost touch with a process of host '{}'", name(lost.member())))
        .match(
            ClusterEvent.ReachableMember.class,
            back -> LOG.info("The cluster is in touch with host '{}' again", name(back.member())))
        .build();
  }

  private String name(Member member) {
    return site.hosts().stream()
        .filter(host -> PekkoTransport.address(host).equals(member.address()))
        .map(Host.Address::name)
        .findFirst()
        .orElseGet(() -> member.address().hostPort());
  }
}
