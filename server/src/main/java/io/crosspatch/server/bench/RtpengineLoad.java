package io.crosspatch.server.bench;

import io.crosspatch.analog.wire.G711;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AmrWbPayload;
import io.crosspatch.transport.Loops;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.rtp.PortPool;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.sip.PeerSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The plan's speech through rtpengine, half of it each way: one two-way call for every two overs, never interrupted. */
final class RtpengineLoad {
    private static final int FRAME_MS = 20;
    /** Of what was sent, at least this much must come back transcoded, or its CPU was spent on less than ours. */
    private static final double ENOUGH = 0.98;

    private final NetworkLoop loop;
    private final PeerSettings engine;
    private final Random random;
    private final List<byte[]> amrWb;
    private final List<byte[]> g711;
    private final AtomicLong sent = new AtomicLong();
    private final AtomicLong transcoded = new AtomicLong();

    private RtpengineLoad(NetworkLoop loop, Hosts hosts, Clips clips, long seed) {
        this.loop = loop;
        this.engine = PeerSettings.of("rtpengine", hosts.peer(0), hosts.gateway(0), PeerSettings.Transport.UDP);
        this.random = new Random(seed);
        this.amrWb = payloads(
                clips, Kind.MCPTT, frame -> AmrWbPayload.of(frame).toBytes(AmrWbPayload.Packing.BANDWIDTH_EFFICIENT));
        this.g711 = payloads(clips, Kind.ANALOG, RtpengineLoad::muLaw);
    }

    /** Of one core, for as many one-way streams as the plan has overs. */
    static double cpuPercent(Plan plan, Path program, Hosts hosts, Clips clips, Path log)
            throws IOException, InterruptedException {
        PortPool ports = new PortPool(Hosts.LOWEST_MEDIA_PORT, Hosts.HIGHEST_MEDIA_PORT);
        try (Loops loops = Loops.ticking();
                Network network = new Network(loops, ports, PacketTap.NONE, (fault, detail) -> {}, KeyRing.EMPTY);
                Rtpengine rtpengine = new Rtpengine(program, hosts, log)) {
            RtpengineLoad load = new RtpengineLoad(network.nextLoop(), hosts, clips, plan.seed());
            int calls = (plan.overs() + 1) / 2;
            for (int call = 0; call < calls; call++) {
                load.addCall(rtpengine);
            }
            Agenda agenda = new Agenda();
            Usage usage = new Usage(rtpengine.handle(), Window.after(plan.warmUpSeconds(), plan.seconds()), agenda);
            agenda.run();
            long transcoded = load.transcoded.get();
            if (transcoded < ENOUGH * load.sent.get() - 4 * calls) {
                throw new IOException("rtpengine transcoded only " + transcoded + " of " + load.sent
                        + " packets; it needs libavcodec-extra for AMR-WB. See " + log);
            }
            return Report.rounded(usage.cpuPercent() * plan.overs() / (2 * calls), 1);
        }
    }

    private void addCall(Rtpengine rtpengine) throws IOException {
        MediaSocket phone = open(amrWb);
        MediaSocket station = open(g711);
        Rtpengine.Ports ports =
                rtpengine.call(phone.local().getPort(), station.local().getPort());
        try {
            phone.sendTo(ports.amrWb());
            station.sendTo(ports.g711());
        } catch (MalformedException e) {
            throw new IOException(e);
        }
        new Talker(phone, Rtpengine.AMR_WB_TYPE, Codec.AMR_WB, amrWb).schedule();
        new Talker(station, 0, Codec.LINEAR, g711).schedule();
    }

    /** It counts what comes in the same codec, and at the same bit rate, as it sends. */
    private MediaSocket open(List<byte[]> payloads) throws IOException {
        return loop.openMedia(engine, datagram -> {
            if (!RtpPacket.isRtcp(datagram) && RtpPacket.parse(datagram).payload().length == payloads.get(0).length) {
                transcoded.incrementAndGet();
            }
        });
    }

    private static List<byte[]> payloads(Clips clips, Kind kind, Function<VoiceFrame, byte[]> packing) {
        return IntStream.range(0, Clips.COUNT)
                .boxed()
                .flatMap(clip -> clips.frames(kind, clip).stream())
                .map(packing)
                .toList();
    }

    private static byte[] muLaw(VoiceFrame frame) {
        short[] samples = new short[LinearFrames.SAMPLES];
        LinearFrames.read(frame, samples);
        return G711.MU_LAW.encode(samples);
    }

    private final class Talker {
        private final MediaSocket socket;
        private final int payloadType;
        private final Codec codec;
        private final List<byte[]> payloads;
        private final long startMs = loop.nowMs() + random.nextInt(FRAME_MS);
        private final int first = random.nextInt(Short.MAX_VALUE);
        private int count;

        Talker(MediaSocket socket, int payloadType, Codec codec, List<byte[]> payloads) {
            this.socket = socket;
            this.payloadType = payloadType;
            this.codec = codec;
            this.payloads = payloads;
        }

        void schedule() {
            loop.after(Math.max(0, startMs + (long) count * FRAME_MS - loop.nowMs()), this::send);
        }

        private void send() {
            int index = first + count++;
            socket.send(new RtpPacket(
                            payloadType,
                            count == 1,
                            index & 0xffff,
                            index * codec.frameSamples(),
                            socket.local().getPort(),
                            payloads.get(index % payloads.size()))
                    .toBytes());
            sent.incrementAndGet();
            schedule();
        }
    }
}
