package io.crosspatch.simulator.brew;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.simulator.Connection;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Pacing;
import io.crosspatch.simulator.Recording;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Site;
import io.crosspatch.simulator.Transmission;
import io.crosspatch.simulator.Waits;
import io.crosspatch.tetra.wire.HalfSlot;
import io.crosspatch.tetra.wire.Reason;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.tetra.wire.brew.BrewFormat;
import io.crosspatch.tetra.wire.brew.BrewMessage;
import io.crosspatch.tetra.wire.brew.BrewMessage.GroupTransmission;
import io.crosspatch.transport.rtp.RtpPacket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A group behind a Brew server. Nobody asks for the floor, and each over is a call of its own. */
public final class BrewGroup extends SimulatedGroup<Tsi> {
    private final SimulatedBrewServer server;
    private final Tsi id;
    private final Map<UUID, Recording<Tsi>> overs = new HashMap<>();

    BrewGroup(Site site, SimulatedBrewServer server, Tsi id) {
        super(site, "Brew group " + id.ssi());
        this.server = server;
        this.id = id;
        server.watch(
                message -> site.loop().execute(() -> receive(message)),
                () -> site.loop().execute(() -> lose("the gateway has gone")));
    }

    public void awaitAffiliated() {
        Waits.until(
                "the gateway to affiliate to " + this, () -> server.affiliated().contains(id.ssi()));
    }

    @Override
    protected void begin() {
        try {
            server.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    protected void forget() {
        server.stop();
        lose("the server stopped");
    }

    @Override
    protected void dial(@Nullable Tsi caller, Manner manner, @Nullable Transmission<Tsi> first) {
        callStarted();
    }

    @Override
    protected void press(Transmission<Tsi> talk) {
        UUID call = UUID.randomUUID();
        server.send(new GroupTransmission(call, talk.talker().ssi(), id.ssi(), 0, 0));
        talk.onRelease(() -> {
            if (talk.manner().releases()) {
                server.send(new BrewMessage.End(BrewMessage.Ending.GROUP_IDLE, call, Reason.UNKNOWN));
            }
        });
        talk.grant((first, frames) -> () -> server.send(
                new BrewMessage.Speech(call, HalfSlot.of(frames.get(0)), HalfSlot.of(frames.get(frames.size() - 1)))));
    }

    @Override
    protected List<? extends Connection> sessions() {
        return List.of(new Connection() {
            @Override
            public void hangUp() {
                lose("the simulator hung up");
            }

            @Override
            public void sendRaw(byte[] message) {
                server.sendRaw(message);
            }
        });
    }

    @Override
    protected Pacing pacing(Manner manner) {
        return Pacing.even(2, Codec.TETRA);
    }

    private void receive(BrewMessage message) {
        server.violations().forEach(site::violation);
        if (message instanceof GroupTransmission talk && talk.group() == id.ssi()) {
            Tsi talker = id.mni().member(talk.source());
            overs.computeIfAbsent(talk.call(), call -> record(talker)).name(talker);
        } else if (message instanceof BrewMessage.Speech slot && overs.containsKey(slot.call())) {
            // A recording keeps the packet that brought each frame, so this one is dressed as RTP.
            overs.get(slot.call())
                    .add(
                            new RtpPacket(0, false, 0, 0, 0, BrewFormat.write(slot)),
                            List.of(slot.first().toClearFrame(), slot.second().toClearFrame()));
        } else if (message instanceof BrewMessage.End end && overs.containsKey(end.call())) {
            overs.remove(end.call()).end(HeardOver.Ending.RELEASED);
        }
    }

    private void lose(String why) {
        overs.clear();
        callEnded(why);
    }
}
