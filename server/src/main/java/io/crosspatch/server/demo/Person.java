package io.crosspatch.server.demo;

import io.crosspatch.analog.signal.MdcId;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.tetra.wire.Tsi;
import java.util.List;
import java.util.stream.Collectors;

/** Who is who in the demo. Each has a device, an ID on one MCPTT system, and a number on the radio systems. */
enum Person {
    DISPATCH("Dispatch", Device.PHONE, McpttSystem.BROADBAND, "sip:dispatch@mc.example", 2001, ""),
    MEDIC("Medic 3", Device.PHONE, McpttSystem.BROADBAND, "sip:medic3@mc.example", 2003, ""),
    CHIEF(
            "Chief",
            Device.PHONE,
            McpttSystem.BROADBAND,
            "sip:chief@mc.example",
            2010,
            "priority: 20, override: true, cancel-emergency: true, regroup: true, broadcast: true"),
    SAFETY("Safety", Device.PHONE, McpttSystem.BROADBAND, "sip:safety@mc.example", 2011, "losing-audio: true"),
    DETECTIVE("Detective", Device.PHONE, McpttSystem.SECURE, "sip:detective@secure.example", 2021, ""),
    AGENT("Agent", Device.PHONE, McpttSystem.PARTNER, "sip:agent@partner.example", 2031, ""),

    ENGINE("Engine 7", Device.P25_RADIO, McpttSystem.BROADBAND, "sip:engine7@iwf.example", 1007, ""),
    PATROL("Patrol 12", Device.P25_RADIO, McpttSystem.BROADBAND, "sip:patrol12@iwf.example", 1012, ""),
    CONSOLE(
            "County Control",
            Device.P25_RADIO,
            McpttSystem.BROADBAND,
            "sip:county-control@iwf.example",
            1900,
            "priority: 20, override: true"),
    VISITOR("Visitor", Device.P25_RADIO, McpttSystem.BROADBAND, "sip:p25-bee07.ad5.4242@iwf.example", 4242, ""),
    TACTICAL("Tactical 1", Device.P25_RADIO, McpttSystem.SECURE, "sip:tactical1@iwf.example", 1021, ""),
    ESCORT("Escort 2", Device.P25_RADIO, McpttSystem.PARTNER, "sip:escort2@iwf.example", 1031, ""),

    AMBULANCE("Ambulance 4", Device.TETRA_RADIO, McpttSystem.BROADBAND, "sip:ambulance4@iwf.example", 3004, ""),
    TRANSIT("Transit 9", Device.TETRA_RADIO, McpttSystem.BROADBAND, "sip:transit9@iwf.example", 3009, ""),
    METRO_CONSOLE(
            "Metro Control",
            Device.TETRA_RADIO,
            McpttSystem.BROADBAND,
            "sip:metro-control@iwf.example",
            3900,
            "priority: 20, override: true"),
    VOLUNTEER("Volunteer", Device.TETRA_RADIO, McpttSystem.BROADBAND, "sip:tetra-262-1001-4343@iwf.example", 4343, ""),
    COURIER("Courier 5", Device.TETRA_RADIO, McpttSystem.PARTNER, "sip:courier5@iwf.example", 3031, ""),
    BRUSH("Brush 2", Device.ANALOG_RADIO, McpttSystem.BROADBAND, "sip:brush2@iwf.example", 5002, ""),
    WARDEN("Warden 6", Device.ANALOG_RADIO, McpttSystem.BROADBAND, "sip:warden6@iwf.example", 5006, ""),
    TOWN_CONSOLE(
            "Town Control",
            Device.ANALOG_RADIO,
            McpttSystem.BROADBAND,
            "sip:town-control@iwf.example",
            5900,
            "priority: 20, override: true"),
    RANGER("Ranger", Device.ANALOG_RADIO, McpttSystem.BROADBAND, "sip:analog-town.4444@iwf.example", 4444, ""),
    LADDER("Ladder 1", Device.P25_RADIO, McpttSystem.BROADBAND, "sip:ladder1@iwf.example", 1041, ""),
    SQUAD("Squad 8", Device.P25_RADIO, McpttSystem.BROADBAND, "sip:squad8@iwf.example", 1048, ""),
    RESCUE("Rescue 3", Device.TETRA_RADIO, McpttSystem.BROADBAND, "sip:rescue3@iwf.example", 3043, ""),
    TANKER("Tanker 5", Device.ANALOG_RADIO, McpttSystem.BROADBAND, "sip:tanker5@iwf.example", 5045, ""),
    SERGEANT("Sergeant 2", Device.PHONE, McpttSystem.BROADBAND, "sip:sergeant2@mc.example", 2052, ""),
    STEWARD("Steward", Device.PHONE, McpttSystem.BROADBAND, "sip:steward@mc.example", 2060, ""),
    DEPUTY("Deputy 21", Device.P25_RADIO, McpttSystem.BROADBAND, "sip:deputy21@iwf.example", 1121, ""),
    OFFICER("City 14", Device.P25_RADIO, McpttSystem.BROADBAND, "sip:city14@iwf.example", 1114, ""),
    PLOW("Plow 6", Device.P25_RADIO, McpttSystem.BROADBAND, "sip:plow6@iwf.example", 1206, ""),
    BOAT("Harbor 1", Device.P25_RADIO, McpttSystem.BROADBAND, "sip:harbor1@iwf.example", 1201, ""),
    BUS("Bus 40", Device.P25_RADIO, McpttSystem.BROADBAND, "sip:bus40@iwf.example", 1240, ""),
    PARAMEDIC("Ambulance 12", Device.TETRA_RADIO, McpttSystem.BROADBAND, "sip:ambulance12@iwf.example", 3112, ""),
    TRAM("Tram 8", Device.TETRA_RADIO, McpttSystem.BROADBAND, "sip:tram8@iwf.example", 3208, ""),
    FORESTER("Brush 9", Device.ANALOG_RADIO, McpttSystem.BROADBAND, "sip:brush9@iwf.example", 5209, "");

    final Device device;
    final McpttSystem system;
    final String mcpttId;
    private final String alias;
    private final int number;
    private final String rights;

    Person(String alias, Device device, McpttSystem system, String mcpttId, int number, String rights) {
        this.alias = alias;
        this.device = device;
        this.system = system;
        this.mcpttId = mcpttId;
        this.number = number;
        this.rights = rights;
    }

    UnitId unitId() {
        return new UnitId(County.ID.wacn(), County.ID.system(), number);
    }

    /** Everybody but a TETRA radio is one of the gateway's own users there. */
    Tsi tetraId() {
        return (device == Device.TETRA_RADIO ? Metro.NETWORK : Metro.GATEWAY_NETWORK).member(number);
    }

    /** The number's digits, which MDC-1200 reads as hexadecimal. */
    MdcId mdcId() {
        return MdcId.parse(String.valueOf(number));
    }

    /**
     * Whether the roster lists them on the systems of that device. A radio that is called must not be listed on those of
     * another technology, or the gateway would look for it there. Those from Ladder 1 on are never called.
     */
    boolean isListedOn(Device other) {
        return device == other || device == Device.PHONE || compareTo(LADDER) >= 0;
    }

    /** The gateway makes up the MCPTT ID of one who is not. */
    boolean isInRoster() {
        return this != VISITOR && this != VOLUNTEER && this != RANGER;
    }

    String rosterEntry(List<RadioSystem<?>> radios) {
        String radioIds = radios.stream()
                .flatMap(radio -> radio.rosterId(this).map(id -> ", " + radio.name() + ": " + id).stream())
                .collect(Collectors.joining());
        return "  - {alias: %s, ids: {%s: \"%s\"%s}%s}\n"
                .formatted(alias, system.label(), mcpttId, radioIds, rights.isEmpty() ? "" : ", " + rights);
    }

    @Override
    public String toString() {
        return alias;
    }
}
