package io.crosspatch.transport.capture;

import java.lang.invoke.VarHandle;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.BiPredicate;

/**
 * The latest packets, in memory that is allocated once. Nobody takes a lock: a writer claims its slots with one atomic
 * addition, and a reader checks after copying a packet that the writers have not come round to it.
 */
final class PacketRing {
    private static final int SLOT_OCTETS = 64;

    /** A slot's stamp, time, length and three references. */
    private static final int OVERHEAD_OCTETS = 32;

    private final int slots;
    private final byte[] octets;
    private final long[] micros;
    private final int[] lengths;
    private final KeptPacket.Source[] sources;
    private final InetSocketAddress[] senders;
    private final InetSocketAddress[] receivers;

    /** For a packet's first slot, once it is whole: its position, which counts every slot ever claimed from 1. */
    private final AtomicLongArray stamps;

    private final AtomicLong next = new AtomicLong(1);

    PacketRing(long memoryOctets) {
        slots = (int) Math.max(1, memoryOctets / (SLOT_OCTETS + OVERHEAD_OCTETS));
        octets = new byte[slots * SLOT_OCTETS];
        micros = new long[slots];
        lengths = new int[slots];
        sources = new KeptPacket.Source[slots];
        senders = new InetSocketAddress[slots];
        receivers = new InetSocketAddress[slots];
        stamps = new AtomicLongArray(slots);
    }

    void add(Instant time, KeptPacket.Source source, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
        if (payload.length > octets.length) {
            return;
        }
        long position = next.getAndAdd(Math.max(1, (payload.length + SLOT_OCTETS - 1) / SLOT_OCTETS));
        int slot = (int) (position % slots);
        int beforeEnd = Math.min(payload.length, octets.length - slot * SLOT_OCTETS);
        System.arraycopy(payload, 0, octets, slot * SLOT_OCTETS, beforeEnd);
        System.arraycopy(payload, beforeEnd, octets, 0, payload.length - beforeEnd);
        micros[slot] = time.getEpochSecond() * 1_000_000 + time.getNano() / 1_000;
        lengths[slot] = payload.length;
        sources[slot] = source;
        senders[slot] = from;
        receivers[slot] = to;
        stamps.lazySet(slot, position);
    }

    /** Oldest first. */
    PacketMemory.Excerpt read(BiPredicate<Instant, KeptPacket.Source> wanted) {
        List<KeptPacket> packets = new ArrayList<>();
        Instant oldest = Instant.MAX;
        long end = next.get();
        for (long position = Math.max(1, end - slots); position < end; position++) {
            int slot = (int) (position % slots);
            if (stamps.get(slot) != position) {
                continue;
            }
            Instant time = Instant.EPOCH.plus(micros[slot], ChronoUnit.MICROS);
            KeptPacket.Source source = sources[slot];
            KeptPacket packet = wanted.test(time, source)
                    ? new KeptPacket(time, source, senders[slot], receivers[slot], payload(slot))
                    : null;
            VarHandle.acquireFence();
            if (next.get() > position + slots) {
                oldest = Instant.MAX;
            } else {
                oldest = time.isBefore(oldest) ? time : oldest;
                if (packet != null) {
                    packets.add(packet);
                }
            }
        }
        return new PacketMemory.Excerpt(packets, next.get() <= slots + 1L ? Instant.MIN : oldest);
    }

    private byte[] payload(int slot) {
        byte[] payload = new byte[lengths[slot]];
        int beforeEnd = Math.min(payload.length, octets.length - slot * SLOT_OCTETS);
        System.arraycopy(octets, slot * SLOT_OCTETS, payload, 0, beforeEnd);
        System.arraycopy(octets, 0, payload, beforeEnd, payload.length - beforeEnd);
        return payload;
    }
}
