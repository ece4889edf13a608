package io.crosspatch.mcptt.sip;

import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.mcptt.config.Route;
import io.crosspatch.mcptt.config.ServerSettings;
import io.crosspatch.mcptt.wire.LmrPayload;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.sip.SipPeer;
import io.crosspatch.transport.sip.SipResponse;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the sessions of one leg share.
 *
 * @param lmr the radio codec that they may use, or must if it is sealed; null for AMR-WB alone
 */
record LegContext(
        LegId id,
        Route route,
        @Nullable LmrPayload lmr,
        ProtectionAlarms alarms,
        McpttMessages messages,
        SipPeer peer,
        PatchPort patch,
        NetworkLoop thread) {
    ServerSettings settings() {
        return messages.settings();
    }

    /** What every session enforces. */
    Protection protection() {
        if (lmr != null && lmr.isSealed()) {
            return lmr.protection();
        }
        return settings().srtp().isOn() ? Protection.TERMINATED : Protection.CLEAR;
    }

    /** A radio codec is configured because the peer has it, so it is expected until a session says otherwise. */
    Codec likelyCodec() {
        return lmr == null ? Codec.AMR_WB : lmr.codec();
    }

    LegSpec.Arbiter arbiter() {
        return route.controlling() ? LegSpec.Arbiter.HOSTED : LegSpec.Arbiter.REMOTE;
    }

    void sendMessage(McpttInfo info, @Nullable Location location, Consumer<SipResponse> onResponse) {
        peer.send(messages.message(route, info, location), thread, onResponse);
    }

    void warnOperator(String text) {
        patch.publish(new Event.Remark(id, text, true));
    }
}
