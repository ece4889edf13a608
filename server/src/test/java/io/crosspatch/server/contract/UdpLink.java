package io.crosspatch.server.contract;

/** A kind of link over UDP. */
enum UdpLink {
    MCPTT,
    P25,
    TETRA,
    SIP_STATION,
    RTP_STATION,
    USRP_STATION;

    boolean isStation() {
        return compareTo(SIP_STATION) >= 0;
    }
}
