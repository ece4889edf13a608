package io.crosspatch.server.demo;

import io.crosspatch.p25.config.P25Names;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.RfssId;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Simulator;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.p25.Radio;
import io.crosspatch.simulator.p25.SimulatedRfss;
import io.crosspatch.simulator.p25.Talkgroup;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.capture.PacketTap;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The P25 system, by one of its RFSSs. */
final class County implements RadioSystem<Talkgroup> {
    static final RfssId ID = new RfssId(0xbee07, 0xad5, 2);

    private static final RfssId GATEWAY = new RfssId(ID.wacn(), ID.system(), 3);
    private static final int SECOND_TALKGROUPS = 10_000;
    private static final String SETTINGS = """
              %s:
                kind: p25
                peer: %s  # the simulated RFSS
                listen: %s
                peer-rfss: %02x.ad5.bee07  # RFSS.system.WACN, in hex
                gateway-rfss: 03.ad5.bee07
                unit-pool: 9000000-9000999  # lent to users of other systems who are not in the roster
                timers: {end-loss: 4s, request-timeout: 4s}  # patient, since a busy machine can stall the simulator
            """;

    private final String name;
    private final RfssId id;
    private final Layout.Link link;
    private final SimulatedRfss rfss;
    private final Map<Person, Side<Radio>> privateRadios = new EnumMap<>(Person.class);

    static County first(Layout.Link link, PacketTap tap) {
        return new County("county", ID, link, tap);
    }

    static County second(Layout.Link link, PacketTap tap) {
        return new County("city", new RfssId(ID.wacn(), ID.system(), 4), link, tap);
    }

    private County(String name, RfssId id, Layout.Link link, PacketTap tap) {
        this.name = name;
        this.id = id;
        this.link = link;
        this.rfss = new SimulatedRfss(link.peer(), id, link.gateway(), GATEWAY, tap);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Device device() {
        return Device.P25_RADIO;
    }

    @Override
    public Cast cast() {
        return new Cast(Person.ENGINE, Person.PATROL, Person.CONSOLE, Person.VISITOR);
    }

    @Override
    public String configuration() {
        return SETTINGS.formatted(name, Addresses.format(link.peer()), Addresses.format(link.gateway()), id.rfss());
    }

    /** Whoever is listed on the first RFSS has the same ID on the second. */
    @Override
    public Optional<String> rosterId(Person person) {
        return id.equals(ID) && person.isListedOn(device())
                ? Optional.of(String.valueOf(person.unitId().unit()))
                : Optional.empty();
    }

    @Override
    public RadioGroup<Talkgroup> group(int number, Patch.Home home) {
        int talkgroup = id.equals(ID) ? number : SECOND_TALKGROUPS + number;
        GroupId group = new GroupId(ID.wacn(), ID.system(), talkgroup);
        // The standard's limits are judged afterwards, by Pace, so that a stall is not taken for a broken call.
        Talkgroup line = (home == Patch.Home.PEER ? rfss.homeGroup(group) : rfss.servedGroup(group))
                .patience(Waits.LIMIT_MS, Waits.LIMIT_MS);
        return new RadioGroup<>(
                line,
                person -> Side.p25(person, line),
                "system: " + name + ", group: " + talkgroup + ", home: " + home.label(),
                "sip:p25-" + P25Names.name(group) + "@" + McpttSystem.GATEWAY_DOMAIN,
                line::awaitRegistered);
    }

    @Override
    public Side<Radio> privateRadio(Person person) {
        return privateRadios.computeIfAbsent(
                person,
                first -> Side.p25(person, rfss.radio(person.unitId()).patience(Waits.LIMIT_MS, Waits.LIMIT_MS)));
    }

    @Override
    public void start() throws IOException {
        rfss.start();
    }

    @Override
    public void settle() {
        rfss.probe();
    }

    @Override
    public void review(Narrator narrator, long sinceNs) {
        List<HeardOver<?>> overs = rfss.groups().stream()
                .<HeardOver<?>>flatMap(line -> line.heard().stream())
                .filter(over -> over.startNs() - sinceNs >= 0)
                .toList();
        if (!overs.isEmpty()) {
            Pace pace = Pace.of(overs);
            narrator.timed(pace.suitsAnRfss(), "In time for the RFSS", pace.describe());
        }
    }

    @Override
    public List<Simulator> simulators() {
        return List.of(rfss);
    }

    @Override
    public void close() {
        rfss.close();
    }
}
