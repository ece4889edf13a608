package io.crosspatch.server.contract;

/** Every kind of leg. They are patched in fixed pairs, so a test of all has each once at either end. */
enum LegKind {
    MCPTT_REMOTE("broadband", Home.PEER),
    P25_SERVING("county", Home.PEER),

    MCPTT_HOSTED("broadband", Home.GATEWAY),
    P25_HOME("county", Home.GATEWAY),

    TETRA_PARTICIPATING("metro", Home.PEER),
    ANALOG_RTP("ridge", Home.PEER),

    TETRA_CONTROLLING("metro", Home.GATEWAY),
    ANALOG_SIP("valley", Home.PEER),

    BREW("amateur", Home.PEER),
    ANALOG_USRP("summit", Home.PEER);

    final String system;
    final Home home;

    LegKind(String system, Home home) {
        this.system = system;
        this.home = home;
    }

    LegKind partner() {
        return values()[ordinal() ^ 1];
    }

    boolean isAnalog() {
        return this == ANALOG_RTP || this == ANALOG_SIP || this == ANALOG_USRP;
    }

    boolean speaksSip() {
        return this != BREW && this != ANALOG_RTP && this != ANALOG_USRP;
    }

    /** Whether the gateway can tell that the peer is away. */
    boolean showsLife() {
        return this == BREW || speaksSip();
    }
}
