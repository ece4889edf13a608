package io.crosspatch.server.demo;

import io.crosspatch.simulator.Simulator;
import io.crosspatch.simulator.mcptt.GroupMember;
import io.crosspatch.simulator.mcptt.Phone;
import io.crosspatch.simulator.mcptt.SimulatedMcpttServer;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.MediaSecurity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The simulated systems around the gateway, and the gateway's configuration for them. */
final class Systems implements AutoCloseable {
    private static final String CONFIGURATION = """
            # Written by `crosspatch demo`. To use it for real, replace the addresses and identities.
            http: %s  # the console; health at /q/health, metrics at /q/metrics
            media-ports: %s
            %s
            systems:
            %s%s
            # Each user's identity on every system, and what they may do.
            roster:
            %s
            # A group's home is the side that decides who talks on it.
            patches:
            %s""";

    private final Layout layout;
    private final PacketTap tap;
    private final Map<McpttSystem, SimulatedMcpttServer> servers = new EnumMap<>(McpttSystem.class);
    private final Map<McpttSystem, Layout.Link> links = new EnumMap<>(McpttSystem.class);
    private final Map<Person, Side<Phone>> phones = new EnumMap<>(Person.class);
    private final List<RadioSystem<?>> radios = new ArrayList<>();
    private final Set<String> reported = new HashSet<>();
    private @Nullable County p25;
    private @Nullable County secondRfss;
    private @Nullable Metro tetra;
    private @Nullable Town analog;
    private @Nullable DemoKeys keys;

    Systems(Layout layout, PacketTap tap) {
        this.layout = layout;
        this.tap = tap;
    }

    /** A phone's own line, for private calls. Scenarios share it. */
    Side<Phone> phone(Person person) {
        return phones.computeIfAbsent(
                person, first -> Side.phone(person, server(person.system).phone(person.mcpttId)));
    }

    /** A phone in a group that is homed on the gateway. */
    Side<GroupMember> member(String group, Person person) {
        return Side.phone(person, server(person.system).member(group, person.mcpttId));
    }

    County p25() {
        if (p25 == null) {
            p25 = County.first(layout.nextLink(), tap);
            radios.add(p25);
        }
        return p25;
    }

    County secondRfss() {
        if (secondRfss == null) {
            secondRfss = County.second(layout.nextLink(), tap);
            radios.add(secondRfss);
        }
        return secondRfss;
    }

    Town analog() {
        if (analog == null) {
            analog = new Town(layout, tap);
            radios.add(analog);
        }
        return analog;
    }

    Metro tetra() {
        if (tetra == null) {
            tetra = new Metro(layout.nextLink(), tap);
            radios.add(tetra);
        }
        return tetra;
    }

    /** Those that a scenario has asked for. No other is configured or started. */
    List<RadioSystem<?>> radios() {
        return List.copyOf(radios);
    }

    SimulatedMcpttServer server(McpttSystem system) {
        return servers.computeIfAbsent(system, this::newServer);
    }

    DemoKeys keys() {
        if (keys == null) {
            keys = new DemoKeys();
        }
        return keys;
    }

    /** Writes the configuration, and beside it the key store if anybody has asked for keys. */
    void configure(Path file, String settings, String patches) throws IOException {
        Files.writeString(
                file,
                CONFIGURATION.formatted(
                        Addresses.format(layout.http()),
                        layout.gatewayMediaPorts(),
                        settings + (keys == null ? "" : keys.store(file)),
                        servers.keySet().stream()
                                .map(system -> system.configuration(linkTo(system)))
                                .collect(Collectors.joining()),
                        radios.stream().map(RadioSystem::configuration).collect(Collectors.joining()),
                        Arrays.stream(Person.values())
                                .filter(this::isListed)
                                .map(person -> person.rosterEntry(radios))
                                .collect(Collectors.joining()),
                        patches));
    }

    void startServers() throws IOException {
        for (Simulator simulator : servers.values()) {
            simulator.start();
        }
    }

    void startRadios() throws IOException {
        for (RadioSystem<?> system : radios) {
            system.start();
        }
    }

    /** A probe follows all the SIP that was sent before it, so once it is answered the gateway has had that too. */
    void settle() {
        servers.values().forEach(Simulator::probe);
        radios.forEach(RadioSystem::settle);
    }

    /** Those seen since the last call of this. */
    List<String> newViolations() {
        return simulators().stream()
                .flatMap(simulator -> simulator.violations().stream())
                .filter(reported::add)
                .toList();
    }

    List<Simulator> simulators() {
        return Stream.concat(servers.values().stream(), radios.stream().flatMap(system -> system.simulators().stream()))
                .toList();
    }

    @Override
    public void close() {
        servers.values().forEach(Simulator::close);
        radios.forEach(RadioSystem::close);
    }

    @Override
    public String toString() {
        return radios.stream()
                .map(system -> system.device().technology)
                .distinct()
                .collect(Collectors.joining(", ", "MCPTT, ", ""));
    }

    private boolean isListed(Person person) {
        return person.isInRoster()
                && servers.containsKey(person.system)
                && (person.device == Device.PHONE
                        || radios.stream().anyMatch(system -> system.device() == person.device));
    }

    private Layout.Link linkTo(McpttSystem system) {
        return links.computeIfAbsent(system, first -> layout.nextLink());
    }

    private SimulatedMcpttServer newServer(McpttSystem system) {
        boolean secure = system == McpttSystem.SECURE;
        Layout.Link link = linkTo(system);
        SimulatedMcpttServer server = new SimulatedMcpttServer(
                link.peer(), link.gateway(), system.transport, tap, secure ? keys().serverRing() : KeyRing.EMPTY);
        server.options().domains(system.domain, McpttSystem.GATEWAY_DOMAIN).queueing(true);
        if (secure) {
            server.srtp(MediaSecurity.SDES);
        }
        return server;
    }
}
