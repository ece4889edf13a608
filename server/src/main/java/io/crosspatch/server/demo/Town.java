package io.crosspatch.server.demo;

import io.crosspatch.simulator.Simulator;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.analog.SimulatedStation;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.sip.PeerSettings;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** The analog fleet. A station has one channel, so each patch gets a station of its own. */
final class Town implements RadioSystem<RadioChannel> {
    static final int KEY_UP_MS = 200;
    static final int MUTE_DELAY_MS = 14;

    private static final String NAME = "town";
    private static final String SETTINGS = """
              %s:
                kind: analog
                link: usrp
                peer: %s  # a simulated station
                listen: %s
                fleet: town  # its stations have the same radios, so the roster lists them on one
                receive:
                  keying: %s
                  duplex: true  # it hears a radio while the gateway transmits
                  deaf-time: 0s  # it has no squelch tail
                  agc: false  # so that the demo can compare levels
                  hang: 10s  # patient, since a busy machine can stall the simulator
                transmit: {key-up-delay: %dms}
                signalling: {formats: [mdc1200], send-id: %s, mute-delay: %dms}
            """;

    private final Layout layout;
    private final PacketTap tap;
    private final Map<RadioChannel, Station> stations = new LinkedHashMap<>();
    /** In no patch. The roster lists the radios on it, so their private calls go there. */
    private final RadioChannel callChannel;

    Town(Layout layout, PacketTap tap) {
        this.layout = layout;
        this.tap = tap;
        this.callChannel = addStation(NAME);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Device device() {
        return Device.ANALOG_RADIO;
    }

    @Override
    public Cast cast() {
        return new Cast(Person.BRUSH, Person.WARDEN, Person.TOWN_CONSOLE, Person.RANGER);
    }

    @Override
    public String configuration() {
        return stations.values().stream().map(Station::configuration).collect(Collectors.joining());
    }

    @Override
    public Optional<String> rosterId(Person person) {
        return Optional.of(person.mdcId().toString()).filter(id -> person.isListedOn(device()));
    }

    /** Nobody decides who talks on a channel, so it has no home. */
    @Override
    public RadioGroup<RadioChannel> group(int number, Patch.Home home) {
        return station(String.valueOf(number));
    }

    /** Adds the station {@code town-SUFFIX}. */
    RadioGroup<RadioChannel> station(String suffix) {
        String name = NAME + "-" + suffix;
        RadioChannel line = addStation(name);
        return new RadioGroup<>(
                line,
                person -> Side.analog(person, line),
                "system: " + name,
                "sip:analog-" + name + "@" + McpttSystem.GATEWAY_DOMAIN,
                // USRP has no registration.
                () -> {});
    }

    /** Has the channel's overs begin with their speech, by when the ID before it has been read. */
    void keyByVoice(RadioChannel channel) {
        Objects.requireNonNull(stations.get(channel)).keying = "vox";
    }

    /** Has the gateway send nothing before the speech: no key-up delay, and the ID at the end. */
    void speakAtOnce(RadioChannel channel) {
        Objects.requireNonNull(stations.get(channel)).speaksAtOnce = true;
    }

    @Override
    public Side<RadioChannel> privateRadio(Person person) {
        return Side.analog(person, callChannel);
    }

    @Override
    public void start() throws IOException {
        for (Station station : stations.values()) {
            station.simulator.start();
        }
    }

    /** All of a station's signalling is in its audio. */
    @Override
    public void settle() {}

    @Override
    public List<Simulator> simulators() {
        return stations.values().stream()
                .<Simulator>map(station -> station.simulator)
                .toList();
    }

    @Override
    public void close() {
        stations.values().forEach(station -> station.simulator.close());
    }

    private RadioChannel addStation(String name) {
        Station station = new Station(name, layout.nextLink(), tap);
        RadioChannel channel = station.simulator.channel(name);
        stations.put(channel, station);
        return channel;
    }

    private static final class Station {
        final SimulatedStation simulator;
        String keying = "flag";
        boolean speaksAtOnce;

        private final String name;
        private final Layout.Link link;

        Station(String name, Layout.Link link, PacketTap tap) {
            this.name = name;
            this.link = link;
            this.simulator = new SimulatedStation(
                    SimulatedStation.Kind.USRP, link.peer(), link.gateway(), PeerSettings.Transport.UDP, tap);
        }

        String configuration() {
            return SETTINGS.formatted(
                    name,
                    Addresses.format(link.peer()),
                    Addresses.format(link.gateway()),
                    keying,
                    speaksAtOnce ? 0 : KEY_UP_MS,
                    speaksAtOnce ? "trailing" : "leading",
                    MUTE_DELAY_MS);
        }
    }
}
