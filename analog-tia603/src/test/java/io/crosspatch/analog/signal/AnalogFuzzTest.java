package io.crosspatch.analog.signal;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.analog.wire.G711;
import io.crosspatch.analog.wire.TelephoneEvent;
import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import io.crosspatch.transport.MalformedException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

class AnalogFuzzTest extends FuzzSuite {
    private static final AniFormat ANI = new AniFormat(3, "1", "7", 500);

    AnalogFuzzTest() {
        super(MalformedException.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {

        MdcId radio = new MdcId(0x1234);
        return List.of(
                octets("usrp", UsrpPacket::parse)
                        .tidiedBy(packet -> packet.toBytes(1))
                        .seeds(Stream.of(
                                        new UsrpPacket.Voice(new short[160]),
                                        new UsrpPacket.Talker(1, 2, "a"),
                                        new UsrpPacket.Unkey(),
                                        new UsrpPacket.Digits("12"))
                                .map(packet -> packet.toBytes(1)))
                        .rounds(3_000),
                octets("telephone-event", TelephoneEvent::parse)
                        .writtenBy(TelephoneEvent::toBytes)
                        .seeds(TelephoneEvent.of('#', true, 800).toBytes())
                        .rounds(1_000),
                octets("analog-signals", AnalogFuzzTest::listen)
                        .neverRefusing()
                        .seeds(Stream.of(
                                        Mdc.emergency(radio),
                                        Mdc.callAlert(radio, radio),
                                        FleetSync.emergency(new FleetSyncId(100, 1000)),
                                        ANI.ani("207", true),
                                        new Signal.FiveTone(ToneSet.ZVEI1, "12234"))
                                .map(AnalogFuzzTest::sound))
                        .rounds(100),
                octets("mdc-block", AnalogFuzzTest::readMdc)
                        .writtenBy(AnalogFuzzTest::air)
                        .seeds(air(Mdc.emergency(radio).first()))
                        .rounds(2_000),
                octets("fleetsync-block", AnalogFuzzTest::readFleetSync)
                        .writtenBy(AnalogFuzzTest::air)
                        .seeds(air(FleetSync.emergency(new FleetSyncId(100, 1000))))
                        .rounds(2_000),
                text("mdc-id", MdcId::parse)
                        .refusingWith(IllegalArgumentException.class)
                        .writtenBy(MdcId::toString)
                        .seeds(radio.toString()),
                text("fleetsync-id", FleetSyncId::parse)
                        .refusingWith(IllegalArgumentException.class)
                        .writtenBy(FleetSyncId::toString)
                        .seeds(new FleetSyncId(100, 1000).toString()));
    }

    private static List<Heard> listen(byte[] muLaw) {
        short[] samples = new short[muLaw.length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = G711.MU_LAW.decode(muLaw[i]);
        }
        Detector detector = Detectors.builder()
                .mdc()
                .fleetSync()
                .dtmf(ANI)
                .fiveTone(EnumSet.allOf(ToneSet.class))
                .paging()
                .toneRemote(ToneRemote.USUAL_GUARD_HZ)
                .ctcss()
                .dcs(false)
                .build();
        List<Heard> heard = new ArrayList<>();
        detector.feed(samples, 0, samples.length, heard::add);
        detector.flush(heard::add);
        return heard;
    }

    private static byte[] sound(Signal signal) {
        Burst burst = Burst.of(signal, -10);
        short[] samples = new short[burst.remaining()];
        burst.read(samples, 0, samples.length);
        byte[] muLaw = new byte[samples.length];
        for (int i = 0; i < samples.length; i++) {
            muLaw[i] = G711.MU_LAW.encode(samples[i]);
        }
        assertThat(listen(muLaw)).extracting(Heard::signal).contains(signal);
        return muLaw;
    }

    /** An octet stands for each bit on the air. */
    private static Mdc.Block readMdc(byte[] octets) throws MalformedException {
        boolean[] bits = new boolean[MdcCoding.BLOCK_BITS];
        for (int i = 0; i < Math.min(bits.length, octets.length); i++) {
            bits[i] = (octets[i] & 1) != 0;
        }
        return Optional.ofNullable(MdcCoding.read(bits, 0)).orElseThrow(() -> new MalformedException("beyond repair"));
    }

    private static byte[] air(Mdc.Block block) {
        boolean[] bits = new boolean[MdcCoding.BLOCK_BITS];
        MdcCoding.write(block, bits, 0);
        byte[] octets = new byte[bits.length];
        for (int i = 0; i < bits.length; i++) {
            octets[i] = (byte) (bits[i] ? 1 : 0);
        }
        return octets;
    }

    private static FleetSync readFleetSync(byte[] octets) throws MalformedException {
        FleetSync message = FleetSync.read(
                ByteBuffer.wrap(Arrays.copyOf(octets, Long.BYTES)).getLong());
        if (message == null) {
            throw new MalformedException("its check fails");
        }
        assertThat(message.target()).isNotEqualTo(message.sender());
        return message;
    }

    private static byte[] air(FleetSync message) {
        return ByteBuffer.allocate(Long.BYTES).putLong(message.block()).array();
    }
}
