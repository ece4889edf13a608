package io.crosspatch.transport.capture;

import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.List;

/** Lays out one pcap file. */
public final class PcapFormat {
    private static final int SNAP_OCTETS = 262_144;

    private final FrameBuilder builder = new FrameBuilder();

    PcapFormat() {}

    public static byte[] file(List<KeptPacket> packets) {
        PcapFormat format = new PcapFormat();
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(header());
        for (KeptPacket packet : packets) {
            file.writeBytes(format.records(
                    packet.time(), packet.source().protocol(), packet.from(), packet.to(), packet.payload()));
        }
        return file.toByteArray();
    }

    static byte[] header() {
        return ByteBuffer.allocate(PcapFrames.FILE_HEADER_OCTETS)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(PcapFrames.MICROSECOND_MAGIC)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(SNAP_OCTETS)
                .putInt(LinkLayer.ETHERNET_TYPE)
                .array();
    }

    /** Empty if no IP packet could carry it. */
    byte[] records(
            Instant time, PacketTap.Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
        ByteArrayOutputStream records = new ByteArrayOutputStream();
        for (byte[] frame : builder.frames(protocol, from, to, payload)) {
            records.writeBytes(ByteBuffer.allocate(PcapFrames.RECORD_HEADER_OCTETS)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt((int) time.getEpochSecond())
                    .putInt(time.get(ChronoField.MICRO_OF_SECOND))
                    .putInt(frame.length)
                    .putInt(frame.length)
                    .array());
            records.writeBytes(frame);
        }
        return records.toByteArray();
    }
}
