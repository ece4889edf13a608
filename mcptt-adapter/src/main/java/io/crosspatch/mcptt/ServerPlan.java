package io.crosspatch.mcptt;

import io.crosspatch.core.adapter.Home;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.adapter.SystemPlan;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.Notation;
import io.crosspatch.mcptt.config.Group;
import io.crosspatch.mcptt.config.McpttNames;
import io.crosspatch.mcptt.config.ServerSettings;
import io.crosspatch.mcptt.config.StandInRule;
import io.crosspatch.mcptt.sip.PeerServer;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.NetworkLoop;
import java.io.IOException;
import java.util.List;

/** One peer MCPTT server, as configured. */
record ServerPlan(ServerSettings settings) implements SystemPlan<NetworkLoop, Group> {
    @Override
    public Group readGroup(Section leg, Home home) {
        return Group.read(leg, home, settings);
    }

    /** Its members are the users on the side that does not control it. The regroup reaches the others itself. */
    @Override
    public Group readTemporaryGroup(Section leg, Home home, List<Identity> members) {
        return readGroup(leg, home)
                .asTemporary(members.stream()
                        .map(Identity::address)
                        .filter(user -> settings.isOwn(user) != home.hosted())
                        .toList());
    }

    @Override
    public Setting<Identity> identitySetting(String key) {
        return McpttNames.identitySetting(key);
    }

    @Override
    public Notation notation() {
        return Notation.TEXT;
    }

    @Override
    public Naming naming() {
        return new StandInRule(settings.domain());
    }

    @Override
    public boolean isHomeOf(String address) {
        return settings.isPeers(address);
    }

    @Override
    public String peerKey() {
        return "peer " + Addresses.format(settings.peer().address()) + " and listen "
                + Addresses.format(settings.peer().listen());
    }

    @Override
    public OpenSystem<NetworkLoop, Group> open(NetworkLoop thread) throws IOException {
        return new PeerServer(settings, thread);
    }
}
