package io.crosspatch.tetra.isi;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.Gathering;
import io.crosspatch.core.adapter.Home;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.adapter.Services;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.PrivateCall;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.tetra.alert.AlertDesk;
import io.crosspatch.tetra.config.DgnaSettings;
import io.crosspatch.tetra.config.Failures;
import io.crosspatch.tetra.config.IsiSettings;
import io.crosspatch.tetra.config.TetraGroup;
import io.crosspatch.tetra.config.TetraNames;
import io.crosspatch.tetra.config.TetraPriorities;
import io.crosspatch.tetra.config.TetraSystem;
import io.crosspatch.tetra.wire.Dgna;
import io.crosspatch.tetra.wire.GroupPdu;
import io.crosspatch.tetra.wire.IndividualPdu;
import io.crosspatch.tetra.wire.IsiOverSip;
import io.crosspatch.tetra.wire.IsiPdu;
import io.crosspatch.tetra.wire.IsiSession;
import io.crosspatch.tetra.wire.Mni;
import io.crosspatch.tetra.wire.Reason;
import io.crosspatch.tetra.wire.ShortData;
import io.crosspatch.tetra.wire.Subscriber;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.sip.PeerMonitor;
import io.crosspatch.transport.sip.SipPeer;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A peer SwMI in service: hands each of its PDUs to the group or radio that it concerns, or says why not. */
public final class Swmi implements OpenSystem<NetworkLoop, TetraGroup> {
    private final IsiSettings settings;
    private final NetworkLoop thread;
    private final IsiOverSip sip;
    private final PeerMonitor monitor;
    private final AlertDesk desk;
    private final GroupDirectory legs = new GroupDirectory();
    private final Map<Tsi, AssignedGroup> assigned = new ConcurrentHashMap<>();
    private final AtomicInteger assignments = new AtomicInteger();
    private volatile @Nullable Services<NetworkLoop> gateway;

    public Swmi(IsiSettings settings, NetworkLoop thread) throws IOException {
        this.settings = settings;
        this.thread = thread;
        TetraSystem system = settings.system();
        SipPeer peer = thread.openSip(settings.peer());
        this.sip = new IsiOverSip(peer, system.gatewayNetwork(), system.network(), thread.faults());
        this.monitor = new PeerMonitor(peer, sip.probe(), thread);
        this.desk = new AlertDesk(system, thread, thread.faults());
        settings.srtp().prepare(thread, settings.peer());
    }

    @Override
    public Attachment attach(TetraGroup group, PatchPort patch, NetworkLoop loop) {
        return groupLeg(context(group.address(), group.home().protection(), patch, loop), group);
    }

    @Override
    public Attachment attach(Identity user, Protection protection, PatchPort patch, NetworkLoop loop) {
        return new RadioLeg(
                context(user.address(), protection, patch, loop),
                TetraNames.tsi(user).orElse(null),
                false);
    }

    /** The groups are given out in turn, so that a radio that missed the end of one regroup is not in the next. */
    @Override
    public Optional<Attachment> gather(Gathering gathering, PatchPort patch, NetworkLoop loop) {
        DgnaSettings dgna = settings.dgna();
        if (dgna == null) {
            return Optional.empty();
        }
        int count = dgna.groups().last() - dgna.groups().first() + 1;
        for (int tried = 0; tried < count; tried++) {
            int ssi = dgna.groups().first() + assignments.getAndUpdate(turn -> (turn + 1) % count);
            Tsi id = settings.system().gatewayNetwork().member(ssi);
            LegContext context = context(id.toString(), gathering.protection(), patch, loop);
            AssignedGroup group = new AssignedGroup(
                    context,
                    id,
                    gathering,
                    () -> groupLeg(context, new TetraGroup(id, new Home(true, true, gathering.protection(), null))),
                    farewell -> sip.sendFarewell(farewell, loop),
                    () -> assigned.remove(id));
            if (legs.find(id).isEmpty() && assigned.putIfAbsent(id, group) == null) {
                group.assign(dgna);
                return Optional.of(group);
            }
        }
        thread.faults().report(Fault.NO_IDENTITY, "for a regroup on " + name() + "; widen the 'groups' of its 'dgna'");
        return Optional.empty();
    }

    @Override
    public void start(Services<NetworkLoop> services) {
        gateway = services;
        sip.serve(new IsiOverSip.Inbox() {
            @Override
            public void offered(IsiSession.Offer offer) {
                onOffer(offer, services);
            }

            @Override
            public boolean received(IsiPdu pdu) {
                return onMessage(pdu);
            }
        });
        monitor.start(() -> legs.all().forEach(GroupLeg::refresh));
    }

    @Override
    public Status status() {
        return monitor.status();
    }

    private GroupLeg groupLeg(LegContext context, TetraGroup group) {
        GroupLeg leg = new GroupLeg(context, group, desk, monitor::status, closed -> {
            legs.remove(closed);
            everySwmi().forEach(other -> other.legs.remove(closed));
        });
        legs.add(leg);
        leg.addToPatch();
        return leg;
    }

    private LegContext context(String address, Protection protection, PatchPort patch, NetworkLoop loop) {
        return new LegContext(new LegId(settings.system().id(), address), patch, new Link(loop), protection);
    }

    private void onOffer(IsiSession.Offer offer, Services<NetworkLoop> services) {
        if (offer.first() instanceof IndividualPdu.Setup setup) {
            onIndividualCall(offer, setup, services);
        } else if (offer.first() instanceof GroupPdu.OriginatingSetup setup) {
            onGroupCall(offer, setup.group(), null, setup.priority(), setup.caller());
        } else if (offer.first() instanceof GroupPdu.SetupInitiate setup) {
            onGroupCall(offer, setup.group(), setup.linking(), setup.priority(), setup.caller());
        } else {
            thread.faults().report(Fault.REFUSED_REQUEST, name() + " opened a session with " + offer.first());
            offer.refuse(
                    offer.first() instanceof GroupPdu
                            ? new GroupPdu.Reject(Reason.NOT_ALLOWED)
                            : new IndividualPdu.Disconnect(Reason.NOT_ALLOWED));
        }
    }

    private void onGroupCall(
            IsiSession.Offer offer, Tsi group, @Nullable Tsi linking, int priority, Subscriber caller) {
        GroupLeg leg = legs.find(group)
                .or(() -> Optional.ofNullable(linking).flatMap(legs::find))
                .orElse(null);
        boolean originates = offer.first() instanceof GroupPdu.OriginatingSetup;
        if (leg != null) {
            leg.receive(offer, settings.system().network());
        } else if (originates
                && find(group.mni())
                        .filter(home ->
                                !home.equals(this) && home.legs.find(group).isPresent())
                        .isPresent()) {
            // The gateway only takes part in that group's calls, and its home controls them.
            offer.refuse(new GroupPdu.Reroute(group));
        } else {
            String call = priority == IsiPdu.EMERGENCY_PRIORITY ? "an EMERGENCY call" : "a call";
            thread.faults()
                    .report(
                            Fault.REFUSED_REQUEST,
                            call + " from " + caller.id() + " on " + name() + ": group " + group + " is in no patch");
            offer.refuse(new GroupPdu.Reject(Reason.UNKNOWN_GROUP));
        }
    }

    private void onIndividualCall(IsiSession.Offer offer, IndividualPdu.Setup setup, Services<NetworkLoop> services) {
        Identity called = TetraNames.identity(setup.called());
        if (called == null || !setup.service().isTetraSpeech()) {
            thread.faults()
                    .report(
                            Fault.REFUSED_REQUEST,
                            "a call from " + setup.caller().id() + " is to nobody, or is not speech");
            offer.refuse(new IndividualPdu.Disconnect(
                    called == null ? Reason.UNKNOWN_IDENTITY : Reason.SERVICE_UNAVAILABLE));
            return;
        }
        Claim caller = TetraPriorities.heardInSetUp(setup.caller(), setup.priority(), false);
        Terms terms = Terms.USUAL
                .with(setup.hook() ? Terms.Commencement.MANUAL : Terms.Commencement.AUTOMATIC)
                .with(setup.duplex() ? Terms.Duplex.PREFERRED : Terms.Duplex.NO);
        Protection asked = setup.service().encrypted() ? Protection.END_TO_END_TETRA : Protection.CLEAR;
        services.call(new PrivateCall(settings.system().id(), caller, called, terms, asked), new Services.Caller<>() {
            @Override
            public void refuse(Failure failure, String reason) {
                offer.refuse(new IndividualPdu.Disconnect(Failures.reasonFor(failure)));
            }

            @Override
            public Attachment attach(Protection protection, PatchPort patch, NetworkLoop loop) {
                Tsi radio = setup.caller().id();
                RadioLeg leg = new RadioLeg(context(radio.toString(), protection, patch, loop), radio, true);
                leg.offer(offer, setup, caller);
                return leg;
            }
        });
    }

    private boolean onMessage(IsiPdu pdu) {
        if (pdu instanceof ShortData data) {
            return desk.receive(data.caller(), data.called(), data.content());
        } else if (pdu instanceof Dgna.AssignAck ack) {
            Optional.ofNullable(assigned.get(ack.group())).ifPresent(group -> group.receive(ack));
        } else if (!(pdu instanceof Dgna.DeassignAck)) {
            thread.faults().report(Fault.REFUSED_REQUEST, name() + " sent " + pdu + " outside any call");
            return false;
        }
        return true;
    }

    /** Asked afresh each time, since a reload adds and removes systems. */
    private Stream<Swmi> everySwmi() {
        return Stream.ofNullable(gateway)
                .flatMap(services -> services.openSystems().stream())
                .flatMap(system -> system instanceof Swmi swmi ? Stream.of(swmi) : Stream.empty());
    }

    private Optional<Swmi> find(Mni network) {
        return everySwmi()
                .filter(swmi -> swmi.settings.system().network().equals(network))
                .findFirst();
    }

    private String name() {
        return settings.system().id().name();
    }

    private final class Link implements IsiLink {
        private final NetworkLoop loop;

        Link(NetworkLoop loop) {
            this.loop = loop;
        }

        @Override
        public IsiSettings settings() {
            return settings;
        }

        @Override
        public Faults faults() {
            return loop.faults();
        }

        @Override
        public IsiSession open(IsiPdu first, IsiSession.Listener listener) {
            return sip.open(loop, first, listener);
        }

        @Override
        public MediaPort openMedia(Packets receiver) throws IOException {
            return new RtpPort(settings, loop, receiver);
        }

        @Override
        public void send(IsiPdu pdu, Consumer<Optional<String>> outcome) {
            sip.send(pdu, loop, outcome);
        }

        /** From now on that SwMI may call the leg too. */
        @Override
        public Optional<IsiLink> reroute(Tsi target, GroupLeg leg) {
            return find(target.mni())
                    .filter(controller -> controller.legs.reroute(leg, target))
                    .map(controller -> controller.new Link(loop));
        }

        @Override
        public IsiLink to(Mni network) {
            return find(network).<IsiLink>map(other -> other.new Link(loop)).orElse(this);
        }
    }
}
