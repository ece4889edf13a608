package io.crosspatch.server.gateway;

import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.voice.VoicePath;
import io.crosspatch.routes.Patches;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.path.PatchVoice;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Gives each new patch its thread and its voice path. */
record PatchResources(Network network, Vocoders vocoders, Predicate<PatchLabel> keepsAudio)
        implements Patches.Resources<NetworkLoop> {
    @Override
    public NetworkLoop nextThread() {
        return network.nextLoop();
    }

    @Override
    public VoicePath newVoice(NetworkLoop thread, PatchRules rules, PatchLabel patch, Consumer<Notice> notices) {
        thread.carry(patch.name());
        return new PatchVoice(
                vocoders,
                thread,
                rules.holdMs(),
                patch.protection().isEndToEnd(),
                new PatchVoice.Witness(notices, () -> keepsAudio.test(patch)));
    }
}
