package io.crosspatch.server.gateway;

import io.crosspatch.core.adapter.IncomingOver;
import io.crosspatch.core.adapter.OutgoingOver;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.patch.Patch;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import io.crosspatch.routes.PatchRunner;
import io.crosspatch.routes.Switchboard;
import io.crosspatch.server.config.Technologies;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.path.PatchVoice;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * An over from each codec to each, on a patch with no sockets, before the gateway listens. It proves the routes and
 * vocoders, and spares the first real call the wait while their classes load.
 */
final class Rehearsal {
    /** No configuration can give a patch this name, so its notices can be told apart and dropped. */
    static final String PATCH = "\0";

    private static final PatchRules RULES = new PatchRules(60_000, 60_000, 60_000, 1, 60_000);
    private static final long LIMIT_S = 60;

    /** Classes load once in a process, however many gateways it starts. */
    private static volatile boolean done;

    private Rehearsal() {}

    static void runOnce(Switchboard switchboard, Vocoders vocoders, Scheduler thread) {
        if (!done) {
            run(switchboard, vocoders, thread);
            done = true;
        }
    }

    private static void run(Switchboard switchboard, Vocoders vocoders, Scheduler thread) {
        Codec[] codecs = Codec.values();
        CountDownLatch heard = new CountDownLatch(codecs.length * codecs.length);
        PatchVoice voice = new PatchVoice(vocoders, thread, RULES.holdMs());
        PatchRunner runner = switchboard.connect(
                new Patch(PATCH, RULES),
                new PatchLabel(PATCH, PatchLabel.Kind.PATCH, Owners.EVERYONE, Protection.CLEAR),
                thread,
                voice);
        thread.execute(() -> {
            PatchPort patch = runner.port(voice, Set.of());
            for (Codec codec : codecs) {
                addListener(patch, leg(codec.label()), codec, heard);
            }
            LegId talker = leg("talker");
            patch.addLeg(spec(talker), command -> {});
            for (Codec codec : codecs) {
                IncomingOver over = new IncomingOver(patch, talker, codec, Claim.heard(null, Urgency.NORMAL));
                over.request(true);
                over.frame(Vocoders.silence(codec, 0));
                over.end("rehearsed");
            }
        });
        try {
            if (!heard.await(LIMIT_S, TimeUnit.SECONDS)) {
                throw new IllegalStateException("a trial over did not get through the routes and vocoders");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        CompletableFuture.runAsync(runner::shutDown, thread).join();
    }

    private static void addListener(PatchPort patch, LegId leg, Codec codec, CountDownLatch heard) {
        patch.addLeg(spec(leg), command -> {
            if (command instanceof Command.Join) {
                patch.publish(new Event.LegJoined(leg, "rehearsal"));
            } else if (command instanceof Command.Transmit transmit) {
                OutgoingOver over = new OutgoingOver(patch, transmit);
                over.play(new Ear(new VoiceFormat(codec, 1, false), over, heard));
            }
        });
    }

    private static LegId leg(String name) {
        return new LegId(new SystemId(PATCH, Technologies.kinds().get(0)), name);
    }

    private static LegSpec spec(LegId leg) {
        return LegSpec.ofGroup(leg, LegSpec.Arbiter.HOSTED);
    }

    private record Ear(VoiceFormat format, OutgoingOver over, CountDownLatch heard) implements VoicePath.Listener {
        @Override
        public boolean needsUnbrokenStream() {
            return false;
        }

        @Override
        public void frame(VoiceFrame frame) {}

        @Override
        public void finished() {
            over.completed();
            heard.countDown();
        }
    }
}
