package io.crosspatch.p25.wire;

import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.p25.config.P25Names;
import io.crosspatch.transport.MalformedException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class P25FuzzTest extends FuzzSuite {

    private static final RfssId RFSS = new RfssId(1, 2, 3);
    private static final GroupId GROUP = new GroupId(1, 2, 3);
    private static final UnitId UNIT = new UnitId(1, 2, 3);
    private static final VoiceKey KEY = new VoiceKey(1, new byte[32]);
    private static final EncryptionSync SYNC = new EncryptionSync(1, 0, EncryptionSync.AES_256, 1);

    P25FuzzTest() {
        super(MalformedException.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {

        VoiceEncipherer encipherer = new VoiceEncipherer(KEY);
        List<SealedFrame> sealed = Stream.generate(() -> encipherer.encipher(VoiceFrame.speech(new byte[11])))
                .limit(VoiceBlock.SUPERFRAME_FRAMES)
                .toList();
        return List.of(
                octets("issi-packet", P25FuzzTest::receive)
                        .writtenBy(IssiPacket::toBytes)
                        .seeds(packets().map(IssiPacket::toBytes)),
                octets("sealed-imbe", octets -> SealedFrame.of(VoiceFrame.sealed(octets)))
                        .writtenBy(read -> read.frame().bytes())
                        .seeds(sealed.stream().map(frame -> frame.frame().bytes())),
                octets("encryption-sync", P25FuzzTest::correct)
                        .writtenBy(P25FuzzTest::codeWord)
                        .seeds(codeWord(SYNC))
                        .rounds(2_000),
                text("issi-body", IssiBody::parse)
                        .writtenBy(IssiBody::text)
                        .seeds(IssiTextTest.SHORT_PROFILE, IssiTextTest.SHORT_CALL),
                text("issi-priority", IssiPriority::parse)
                        .writtenBy(IssiPriority::text)
                        .seeds("10;e", "255;a"),
                text("issi-warning", text -> IssiWarning.fromHeader(text).orElseThrow())
                        .refusingWith(NoSuchElementException.class)
                        .writtenBy(warning -> warning.header(RFSS))
                        .seeds(IssiWarning.COLLIDING_CALL.header(RFSS)),
                text("p25-name", name -> P25Names.unit(new Identity(P25Names.KIND, name)))
                        .neverRefusing()
                        .seeds("bee07.ad5.16777215")
                        .rounds(500),
                text("p25-rfss", RfssId::parse).writtenBy(RfssId::domain).seeds(RFSS.domain()),
                text("p25-group", GroupId::fromUri).writtenBy(GroupId::uri).seeds(GROUP.uri(), GROUP.uriAt(RFSS)),
                text("p25-unit", UnitId::fromUri).writtenBy(UnitId::uri).seeds(UNIT.uri(), UNIT.uriAt(RFSS)));
    }

    private static Stream<IssiPacket> packets() {
        ControlWord console =
                new ControlWord(UNIT, TransmitPriority.DEFAULT, new ControlWord.Console(UNIT, 0, UnitId.UNKNOWN, 0x30));
        List<VoiceBlock> voice = IntStream.range(15, 18)
                .mapToObj(index -> VoiceBlock.clear(index, new byte[11]))
                .toList();
        return Stream.of(
                IssiPacket.progress(3, ServiceOptions.DEFAULT, ControlWord.of(UNIT), voice)
                        .withHeader(HeaderWord.ofGroup(GROUP, SYNC)),
                IssiPacket.start(1, ServiceOptions.DEFAULT, console),
                IssiPacket.heartbeatQuery(10),
                IssiPacket.end(2));
    }

    private static IssiPacket receive(byte[] payload) throws MalformedException {
        IssiPacket packet = IssiPacket.parse(payload);
        VoiceDecipherer decipherer = new VoiceDecipherer(KEY);
        if (packet.header() != null) {
            decipherer.header(packet.header().encryption());
        }
        packet.voice().forEach(decipherer::decipher);
        return packet;
    }

    private static EncryptionSync correct(byte[] codeWord) throws MalformedException {
        IntBuffer parts = ByteBuffer.wrap(codeWord).asIntBuffer();
        return EncryptionSync.decode(
                IntStream.range(0, parts.limit()).map(parts::get).toArray());
    }

    private static byte[] codeWord(EncryptionSync sync) {
        int[] parts = sync.encode();
        ByteBuffer octets = ByteBuffer.allocate(Integer.BYTES * parts.length);
        octets.asIntBuffer().put(parts);
        return octets.array();
    }
}
