package io.crosspatch.server.contract;

import io.crosspatch.p25.wire.RfssId;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.mcptt.McpttLine;
import io.crosspatch.simulator.p25.IssiLine;
import io.crosspatch.simulator.p25.Radio;
import io.crosspatch.simulator.tetra.SwmiGroup;
import io.crosspatch.tetra.wire.Mni;
import io.crosspatch.tetra.wire.Tsi;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** For tests of a service across both technologies: the test names its people, and each gets a line of the roster. */
abstract class ServiceContract extends ContractTest {
    static final RfssId CITY = new RfssId(Rig.COUNTY.wacn(), Rig.COUNTY.system(), 4);

    /** This patch's group on the SwMI "metro". */
    SwmiGroup tetraGroup;

    private int people;

    /** The settings are those of the roster. {@link #group} becomes this user's. */
    final Party<String> mcpttUser(String alias, Home home, String... settings) {
        if (home == Home.GATEWAY) {
            group = rig.member(mcpttId(alias));
        } else if (group == null) {
            group = rig.serverGroup();
        }
        return mcpttUser(alias, group, settings);
    }

    final Party<String> mcpttUser(String alias, McpttLine line, String... settings) {
        return enrol(
                new Party<>(alias, line, mcpttId(alias), mcpttId(alias), unit(2000 + ++people), tetraStandIn()),
                settings);
    }

    /** A radio or console on {@link #talkgroup}. */
    final Party<UnitId> p25User(String alias, Home home, String... settings) {
        if (talkgroup == null) {
            talkgroup = rig.talkgroup(home);
        }
        return p25User(alias, unit -> talkgroup, settings);
    }

    final Party<UnitId> p25User(String alias, Function<UnitId, IssiLine> line, String... settings) {
        UnitId unit = unit(1000 + ++people);
        String standIn = mcpttId(alias).replace("@mc.", "@iwf.");
        return enrol(new Party<>(alias, line.apply(unit), unit, standIn, unit, tetraStandIn()), settings);
    }

    /** A radio on {@link #tetraGroup}. */
    final Party<Tsi> tetraUser(String alias, Home home, String... settings) {
        if (tetraGroup == null) {
            tetraGroup = rig.tetraGroup(home);
        }
        return tetraUser(alias, Rig.METRO, id -> tetraGroup, settings);
    }

    /** A radio of that network on any line, such as its own: {@code rig.swmi()::radio}. */
    final Party<Tsi> tetraUser(String alias, Mni network, Function<Tsi, SimulatedGroup<Tsi>> line, String... settings) {
        Tsi id = network.member(3000 + ++people);
        String standIn = mcpttId(alias).replace("@mc.", "@iwf.");
        return enrol(new Party<>(alias, line.apply(id), id, standIn, unit(id.ssi()), id), settings);
    }

    /** A radio on an analog channel. */
    final Party<String> analogUser(String alias, RadioChannel channel, String... settings) {
        UnitId unit = unit(5000 + ++people);
        String standIn = mcpttId(alias).replace("@mc.", "@iwf.");
        return enrol(
                new Party<>(alias, channel, Integer.toString(unit.unit()), standIn, unit, tetraStandIn()), settings);
    }

    /** Somebody on the side from which the way starts. */
    final Party<?> nearUser(String alias, Way way, String... settings) {
        return way.fromMcptt() ? mcpttUser(alias, way.mcptt(), settings) : p25User(alias, way.p25(), settings);
    }

    final Party<?> farUser(String alias, Way way, String... settings) {
        return way.fromMcptt() ? p25User(alias, way.p25(), settings) : mcpttUser(alias, way.mcptt(), settings);
    }

    /** Later people and rules belong to this patch. */
    final void nextPatch(String name, String... rules) {
        rig.nextPatch(name);
        rig.rules(rules);
        group = null;
        talkgroup = null;
        tetraGroup = null;
    }

    /** A unit's line for private calls. */
    final Radio unitLine(UnitId unit) {
        return rig.rfss().radio(unit).patience(Rig.PATIENCE_MS, Rig.PATIENCE_MS);
    }

    /** Sets up a call with nobody talking, and waits until the gateway and each of these has it. */
    final void setUpCall(Party<?> caller, Party<?>... others) {
        caller.line().call();
        Stream<Party<?>> all = Stream.concat(Stream.of(caller), Stream.of(others));
        operator.awaitLines((int) all.map(Party::line).distinct().count(), " joined (");
        caller.line().awaitCallUp();
        Stream.of(others).forEach(other -> other.line().awaitCallUp());
    }

    static String mcpttId(String alias) {
        return "sip:" + alias.toLowerCase(Locale.ROOT) + "@mc.example";
    }

    private Tsi tetraStandIn() {
        return Rig.GATEWAY_NETWORK.member(4000 + people);
    }

    private <T> Party<T> enrol(Party<T> party, String... settings) {
        rig.roster(
                party,
                Stream.concat(
                                Stream.of("alias: " + party.alias()),
                                Stream.of(settings).filter(text -> !text.isEmpty()))
                        .collect(Collectors.joining(", ")));
        return party;
    }
}
