package io.crosspatch.server.demo;

import io.crosspatch.simulator.Simulator;
import io.crosspatch.simulator.tetra.SimulatedSwmi;
import io.crosspatch.simulator.tetra.SwmiGroup;
import io.crosspatch.simulator.tetra.TetraRadio;
import io.crosspatch.tetra.wire.Mni;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.sip.PeerSettings;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The TETRA system. */
final class Metro implements RadioSystem<SwmiGroup> {
    static final Mni NETWORK = new Mni(262, 1001);
    static final Mni GATEWAY_NETWORK = new Mni(262, 9000);

    private static final String SETTINGS = """
              metro:
                kind: tetra
                peer: %s  # the simulated SwMI
                listen: %s
                network: %s  # MCC-MNC
                gateway-network: %s
                provisional: true  # the ISI's SIP envelope is the gateway's own, and no commercial SwMI knows it
                ssi-pool: 9000000-9000999  # lent to users of other systems who are not in the roster
                location-wait: 5s  # this and the timers are patient, since a busy machine can stall the simulator
                timers: {set-up: 15s, demand: 10s, first-packet: 10s, end-loss: 4s}
            """;

    final SimulatedSwmi swmi;
    private final Layout.Link link;
    private final Map<Person, Side<TetraRadio>> privateRadios = new EnumMap<>(Person.class);

    Metro(Layout.Link link, PacketTap tap) {
        this.link = link;
        this.swmi = new SimulatedSwmi(
                link.peer(), NETWORK, link.gateway(), GATEWAY_NETWORK, PeerSettings.Transport.TCP, tap, KeyRing.EMPTY);
    }

    @Override
    public String name() {
        return "metro";
    }

    @Override
    public Device device() {
        return Device.TETRA_RADIO;
    }

    @Override
    public Cast cast() {
        return new Cast(Person.AMBULANCE, Person.TRANSIT, Person.METRO_CONSOLE, Person.VOLUNTEER);
    }

    @Override
    public String configuration() {
        return SETTINGS.formatted(
                Addresses.format(link.peer()), Addresses.format(link.gateway()), NETWORK, GATEWAY_NETWORK);
    }

    @Override
    public Optional<String> rosterId(Person person) {
        return Optional.of(person.tetraId().toString())
                .filter(id -> person.device == Device.P25_RADIO || person.isListedOn(device()));
    }

    @Override
    public RadioGroup<SwmiGroup> group(int number, Patch.Home home) {
        SwmiGroup line = home == Patch.Home.PEER
                ? swmi.homeGroup(NETWORK.member(number))
                : swmi.servedGroup(GATEWAY_NETWORK.member(number));
        return new RadioGroup<>(
                line,
                person -> Side.tetra(person, line),
                "system: metro, group: " + number + ", home: " + home.label(),
                "sip:tetra-" + line.id() + "@" + McpttSystem.GATEWAY_DOMAIN,
                // The ISI has no registration.
                () -> {});
    }

    @Override
    public Side<TetraRadio> privateRadio(Person person) {
        return privateRadios.computeIfAbsent(person, first -> Side.tetra(person, swmi.radio(person.tetraId())));
    }

    @Override
    public void start() throws IOException {
        swmi.start();
    }

    @Override
    public void settle() {
        swmi.probe();
    }

    @Override
    public List<Simulator> simulators() {
        return List.of(swmi);
    }

    @Override
    public void close() {
        swmi.close();
    }
}
