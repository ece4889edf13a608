package io.crosspatch.server.gateway;

/** What calls take from a gateway and must give back. A count that grows while the traffic does not is a leak. */
public enum Holding {
    MEDIA_PORTS,
    /** Encoders and decoders, each with native memory. */
    VOCODERS,
    /** Calls and subscriptions. */
    SIP_DIALOGS,
    /** Over TCP and TLS. Each has threads of its own. */
    SIP_CONNECTIONS,
    /** Places out of the {@code capacity}. */
    SEATS,
    /** Those of groups, regroups and private calls. */
    PATCHES
}
