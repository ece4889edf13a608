package io.crosspatch.mcptt.sip;

import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.mcptt.config.Group;
import io.crosspatch.mcptt.config.ServerSettings;
import io.crosspatch.mcptt.wire.McpttWarning;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.SipPeer;

/** What the parts of one group share. */
record GroupContext(
        Group group,
        ProtectionAlarms alarms,
        McpttMessages messages,
        SipPeer peer,
        PatchPort patch,
        NetworkLoop thread) {
    ServerSettings settings() {
        return messages.settings();
    }

    LegId id() {
        return new LegId(settings().id(), group.address());
    }

    LegContext leg(LegId id) {
        return new LegContext(id, group.route(), group.lmr(), alarms, messages, peer, patch, thread);
    }

    /** Adds the traits that every leg of this group has. */
    LegSpec describe(LegSpec spec) {
        return spec.speaking(leg(spec.id()).likelyCodec())
                .with(Trait.CARRIES_ALERTS)
                .withIf(!group.isChat(), Trait.SIGNALS_BROADCAST)
                .withIf(group.leavesAtHangTime(), Trait.LEAVES_AT_HANG_TIME)
                .protectedBy(leg(spec.id()).protection());
    }

    void refuse(IncomingRequest incoming, McpttWarning warning, String why) {
        incoming.refuse(messages.refusal(warning), Fault.REFUSED_REQUEST, why);
    }
}
