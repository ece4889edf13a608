package io.crosspatch.simulator.brew;

import io.crosspatch.simulator.Simulator;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.sip.SipResponse;
import java.net.InetSocketAddress;

/** A Brew server with radios behind it, which talk and listen in one group as those of any other simulator do. */
public final class SimulatedBrewNetwork extends Simulator {
    private final SimulatedBrewServer server;
    private final BrewGroup group;

    /** The gateway logs in as any base station would, so its address is not needed. */
    public SimulatedBrewNetwork(InetSocketAddress listen, String username, String password, Tsi group) {
        super(
                PeerSettings.of("the gateway", listen, listen, PeerSettings.Transport.TCP),
                PacketTap.NONE,
                KeyRing.EMPTY);
        this.server = new SimulatedBrewServer(listen, username, password);
        this.group = add(new BrewGroup(site, server, group));
    }

    public SimulatedBrewServer server() {
        return server;
    }

    public BrewGroup group() {
        return group;
    }

    @Override
    public SipResponse probe() {
        throw new UnsupportedOperationException("Brew has no SIP");
    }

    @Override
    protected boolean speaksSip() {
        return false;
    }

    @Override
    protected void handle(IncomingRequest incoming) {
        throw new UnsupportedOperationException("Brew has no SIP");
    }

    @Override
    protected void closeOwnSockets() {
        server.close();
    }
}
