package io.crosspatch.tetra.wire;

import io.crosspatch.core.call.Location;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.tetra.config.TetraNames;
import io.crosspatch.tetra.wire.brew.BrewFormat;
import io.crosspatch.tetra.wire.brew.BrewMessage;
import io.crosspatch.tetra.wire.brew.BrewShortData;
import io.crosspatch.transport.MalformedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

class TetraFuzzTest extends FuzzSuite {

    private static final HalfSlot SPEECH = new HalfSlot(HalfSlot.Content.SPEECH, new byte[18]);
    private static final HalfSlot STOLEN = new HalfSlot(HalfSlot.Content.STOLEN, new byte[16]);
    private static final ShortData.Message REPORT = new LipReport(50, 8, true, true).toMessage();
    private static final UUID CALL = new UUID(1, 2);

    TetraFuzzTest() {
        super(MalformedException.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {

        List<FuzzTarget<?, ?>> targets = new ArrayList<>(List.of(
                octets("isi-operation", IsiOperation::parse)
                        .writtenBy(IsiOperation::toOctets)
                        .seeds(Stream.of(
                                        new IsiOperation.Invoke(300, 4, new byte[2]),
                                        new IsiOperation.ReturnError(7),
                                        new IsiOperation.Reject(7))
                                .map(IsiOperation::toOctets))
                        .rounds(3_000),
                octets("isi-traffic", TrafficPdu::parse)
                        .writtenBy(TrafficPdu::toBytes)
                        .seeds(new TrafficPdu(true, 1, STOLEN, SPEECH).toBytes()),
                octets(
                                "sealed-tetra",
                                octets -> SealedHalfSlot.in(VoiceFrame.sealed(octets))
                                        .orElseThrow())
                        .refusingWith(NoSuchElementException.class)
                        .writtenBy(read -> read.frame().bytes())
                        .seeds(new SealedHalfSlot(true, SPEECH).frame().bytes())
                        .rounds(2_000),
                text("tetra-name", name -> TetraNames.tsi(new Identity(TetraNames.KIND, name)))
                        .neverRefusing()
                        .seeds("262-9999-16777214")
                        .rounds(500),
                octets("lip", TetraFuzzTest::locate).seeds(REPORT.octets()),
                octets("brew", TetraFuzzTest::readBrew)
                        .writtenBy(BrewFormat::write)
                        .seeds(brewMessages().map(BrewFormat::write))));
        for (Anf anf : Anf.values()) {
            targets.add(octets("isi-" + anf.name().toLowerCase(Locale.ROOT).replace('_', '-'), anf::read)
                    .writtenBy(anf::write)
                    .seeds(PduFormatTest.examples()
                            .filter(example -> example.anf() == anf)
                            .map(example -> example.spelling().octets())));
        }
        return targets;
    }

    private static Optional<Location> locate(byte[] octets) throws MalformedException {
        if (octets.length > 255) {
            throw new MalformedException("short data cannot be so long");
        }
        return LipReport.in(new ShortData.Message(octets, 8 * octets.length))
                .map(report -> new Location(report.latitude(), report.longitude()));
    }

    private static BrewMessage readBrew(byte[] octets) throws MalformedException {
        BrewMessage message = BrewFormat.read(octets).orElseThrow(() -> new MalformedException("it is ignored"));
        if (message instanceof BrewMessage.ShortBody body) {
            BrewShortData.read(new BrewMessage.ShortHeader(CALL, 1, 9), body);
        }
        return message;
    }

    private static Stream<BrewMessage> brewMessages() {
        return Stream.of(
                new BrewMessage.Subscription(BrewMessage.Change.AFFILIATE, 1, Instant.EPOCH, List.of(9)),
                new BrewMessage.GroupTransmission(CALL, 1, 9, 5, 0),
                new BrewMessage.Setup(CALL, new BrewMessage.Circuit(1, 2, 5, true, false, true)),
                new BrewMessage.End(BrewMessage.Ending.RELEASE, CALL, Reason.BUSY),
                new BrewMessage.Speech(CALL, SPEECH, SPEECH),
                BrewShortData.write(CALL, REPORT));
    }
}
