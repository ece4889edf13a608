package io.crosspatch.mcptt.floor;

import io.crosspatch.core.adapter.IncomingOver;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Marks;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AmrWbPayload;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.Resequencer;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One session's audio stream and floor control channel, between bytes and messages. */
public final class Bearer {
    /** Voice and floor control use different ports, so an over's last packet gets this lead on the word of its end. */
    static final long OVERTAKE_MS = 30;

    /** While a talker's packets keep coming this closely, the talker before is not switched back to. */
    private static final long FRESH_MS = 200;

    /** Further behind than this, or later, a low number is a server that has restarted its count. */
    private static final int MOST_OVERTAKEN = 16;

    private static final long OVERTAKEN_WITHIN_MS = 1_000;

    /** A floor state machine. */
    public interface Handler {
        void onFloor(FloorMessage message);

        void onVoice(VoicePacket packet);
    }

    private record Arrival(RtpPacket header, List<VoiceFrame> frames) {}

    final Scheduler clock;
    final RtpStream main;
    /** For the second talker of a dual floor. */
    final RtpStream second;

    private final Supplier<Urgency> kind;
    private final FloorMessage.Source role;
    private final Consumer<byte[]> audioWire;
    private final Consumer<byte[]> floorWire;
    private final Handler handler;
    private final Resequencer<Arrival> resequencer;
    private final Resequencer<Arrival> separated;
    private final int ownSsrc = ThreadLocalRandom.current().nextInt();
    private Agreement agreement;
    private Marks callMarks = Marks.NONE;
    private @Nullable Integer separatedSsrc;
    private int modeRequest = AmrWbPayload.NO_REQUEST;
    private int talkerSsrc;
    private int formerSsrc;
    private @Nullable Integer newestAnnouncement;
    private long announcedMs;
    private long heardMs = Long.MIN_VALUE / 2;

    /** {@code kind} tells what kind of call the session is at present. */
    public Bearer(
            Scheduler clock,
            FloorMessage.Source role,
            Agreement agreement,
            Supplier<Urgency> kind,
            Consumer<byte[]> audioWire,
            Consumer<byte[]> floorWire,
            Handler handler) {
        this.clock = clock;
        this.role = role;
        this.agreement = agreement;
        this.audioWire = audioWire;
        this.floorWire = floorWire;
        this.handler = handler;
        this.kind = kind;
        this.main = new RtpStream(agreement.audio().format().codec(), ownSsrc, clock.nowMs());
        this.second = new RtpStream(agreement.audio().format().codec(), ~ownSsrc, clock.nowMs());
        this.separated = new Resequencer<>(clock, this::deliver);
        this.resequencer = new Resequencer<>(clock, this::deliver);
    }

    public Agreement agreement() {
        return agreement;
    }

    public void renegotiated(Agreement changed) {
        agreement = changed;
    }

    /** Takes the priority of the peer's call, which ranks each talker who signals none of their own. */
    public void calledAt(Marks marks) {
        callMarks = marks;
    }

    public void receiveFloor(byte[] datagram) throws MalformedException {
        for (FloorMessage message : FloorMessage.parse(datagram)) {
            if (message.ackWanted()) {
                send(FloorMessage.Ack.of(message, role));
            }
            if (!isOvertaken(message)) {
                handler.onFloor(message);
            }
        }
    }

    public void receiveAudio(byte[] datagram) throws MalformedException {
        if (RtpPacket.isRtcp(datagram)) {
            return;
        }
        RtpPacket packet = RtpPacket.parse(datagram);
        PayloadFormat format = agreement.audio().receivable().get(packet.payloadType());
        if (format == null) {
            throw new MalformedException("RTP payload type " + packet.payloadType() + " was not negotiated");
        }
        PayloadFormat.Contents payload = format.read(packet.payload());
        Arrival arrival = new Arrival(packet, payload.frames());
        if (separatedSsrc != null && packet.ssrc() == separatedSsrc) {
            separated.accept(packet.sequence(), arrival);
            return;
        }
        if (packet.ssrc() != talkerSsrc) {
            if (packet.ssrc() == formerSsrc && !packet.marker() && clock.nowMs() - heardMs < FRESH_MS) {
                return;
            }
            resequencer.flush();
            formerSsrc = talkerSsrc;
            talkerSsrc = packet.ssrc();
        }
        heardMs = clock.nowMs();
        modeRequest = payload.modeRequest();
        resequencer.accept(packet.sequence(), arrival);
    }

    public void close() {
        resequencer.close();
        separated.close();
    }

    Marks callMarks() {
        return callMarks;
    }

    Urgency kind() {
        return kind.get();
    }

    /** Opens an over for a talker on this bearer. */
    VoiceReceiver receive(PatchPort patch, LegId leg, Claim claim) {
        PayloadFormat format = agreement.audio().format();
        return new VoiceReceiver(
                new IncomingOver(patch, leg, format.codec(), claim), format, clock, resequencer::waitMs);
    }

    /** Lets one source's packets through beside the talker's, as dual floor needs; null ends that. */
    void separate(@Nullable Integer ssrc) {
        separatedSsrc = ssrc;
        formerSsrc = talkerSsrc;
        if (ssrc != null) {
            separated.flush();
        }
    }

    /** An over is ending: what waits behind a missing packet is needed now. */
    void flush() {
        resequencer.flush();
    }

    void send(FloorMessage message) {
        floorWire.accept(
                message.toBytes(Objects.requireNonNullElse(agreement.floor().floorSsrc(), ownSsrc)));
    }

    void send(RtpStream stream, List<VoiceFrame> frames, boolean marker, int timestamp) {
        Agreement.Audio audio = agreement.audio();
        byte[] payload = audio.format().write(frames);
        audioWire.accept(
                new RtpPacket(audio.payloadType(), marker, stream.clock.nextSequence(), timestamp, stream.ssrc, payload)
                        .toBytes());
    }

    /** The agreed modes, no higher than the peer last asked for (RFC 4867 clause 4.3.1). */
    VoiceFormat format() {
        VoiceFormat agreed = agreement.audio().voice();
        int requested = agreed.modes() & ((2 << modeRequest) - 1);
        return requested == 0 ? agreed : new VoiceFormat(agreed.codec(), requested, agreed.dtx());
    }

    /** Whether a Floor Taken or Floor Idle is older than one already seen, by the number that the two share. */
    private boolean isOvertaken(FloorMessage message) {
        Integer number = message instanceof FloorMessage.Taken taken
                ? taken.sequence()
                : message instanceof FloorMessage.Idle idle ? idle.sequence() : null;
        if (number == null) {
            return false;
        }
        int behind = newestAnnouncement == null ? 0 : (short) (newestAnnouncement - number);
        boolean overtaken = behind > 0 && behind <= MOST_OVERTAKEN && clock.nowMs() - announcedMs < OVERTAKEN_WITHIN_MS;
        if (!overtaken) {
            newestAnnouncement = number;
            announcedMs = clock.nowMs();
        }
        return overtaken;
    }

    private void deliver(Arrival arrival, int missing) {
        RtpPacket header = arrival.header();
        handler.onVoice(
                new VoicePacket(header.ssrc(), header.marker(), header.timestamp(), arrival.frames(), missing > 0));
    }
}
