package io.crosspatch.tetra.wire.brew;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.crosspatch.core.testing.Vectors;
import io.crosspatch.tetra.wire.HalfSlot;
import io.crosspatch.tetra.wire.ShortData;
import io.crosspatch.tetra.wire.brew.BrewMessage.Change;
import io.crosspatch.tetra.wire.brew.BrewMessage.Circuit;
import io.crosspatch.tetra.wire.brew.BrewMessage.End;
import io.crosspatch.tetra.wire.brew.BrewMessage.Ending;
import io.crosspatch.tetra.wire.brew.BrewMessage.GroupTransmission;
import io.crosspatch.tetra.wire.brew.BrewMessage.Setup;
import io.crosspatch.tetra.wire.brew.BrewMessage.ShortBody;
import io.crosspatch.tetra.wire.brew.BrewMessage.ShortHeader;
import io.crosspatch.tetra.wire.brew.BrewMessage.Speech;
import io.crosspatch.tetra.wire.brew.BrewMessage.Subscription;
import io.crosspatch.transport.MalformedException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrewFormatTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String CALL_HEX = "000102030405060708090a0b0c0d0e0f";
    private static final UUID CALL = UUID.fromString("00010203-0405-0607-0809-0a0b0c0d0e0f");

    @Test
    void readsARecordedFreeTetraExchangeAndWritesTheSameOctets() throws Exception {
        List<String[]> lines = Files.readAllLines(Vectors.path("tetra/brew-freetetra-exchange.txt")).stream()
                .filter(line -> !line.startsWith("#") && !line.isBlank())
                .map(line -> line.split(" "))
                .toList();
        List<BrewMessage> atB = new ArrayList<>();
        for (String[] line : lines) {
            BrewMessage message = read(line[3]);
            // The echo client sets the header's top bit and the filler, where we send zeros.
            String expected = line[3].replaceFirst("^(f200.{32}2001)80(.*)3f$", "$100$200");
            assertThat(HEX.formatHex(BrewFormat.write(message))).isEqualTo(expected);
            if (line[1].equals("B") && line[2].equals("rx")) {
                atB.add(message);
            }
        }

        assertThat(((Subscription) read(lines.get(1)[3])))
                .extracting(Subscription::change, Subscription::issi, Subscription::groups)
                .containsExactly(Change.AFFILIATE, 1001, List.of(9));
        assertThat(only(GroupTransmission.class, atB))
                .extracting(GroupTransmission::source, GroupTransmission::group)
                .containsExactly(tuple(1001, 9), tuple(899_002, 9));
        assertThat(BrewShortData.read(
                        only(ShortHeader.class, atB).get(0),
                        only(ShortBody.class, atB).get(0)))
                .isEqualTo(new ShortData.Message(HEX.parseHex("820401014869"), 48));
        assertThat(only(Setup.class, atB).get(0).circuit()).isEqualTo(new Circuit(1001, 1002, 0, true, true, true));
        assertThat(only(End.class, atB))
                .extracting(End::ending, end -> end.reason().code())
                .containsExactly(tuple(Ending.GROUP_IDLE, 0), tuple(Ending.GROUP_IDLE, 0), tuple(Ending.RELEASE, 1));
    }

    @Test
    void packsTwoFramesBackToBack() throws Exception {
        Random random = new Random(1);
        for (int round = 0; round < 50; round++) {
            byte[] noise = new byte[36];
            random.nextBytes(noise);
            HalfSlot first = HalfSlot.copyOf(HalfSlot.Content.SPEECH, noise, 0);
            HalfSlot second = HalfSlot.copyOf(HalfSlot.Content.SPEECH, noise, 18);
            byte[] sent = BrewFormat.write(new Speech(CALL, first, second));

            assertThat(bits(sent).substring(160))
                    .isEqualTo("0".repeat(8)
                            + bits(first.octets()).substring(0, 137)
                            + bits(second.octets()).substring(0, 137)
                            + "0".repeat(6));
            Speech heard = (Speech) read(HEX.formatHex(sent));
            assertThat(heard.first().octets()).isEqualTo(first.octets());
            assertThat(heard.second().octets()).isEqualTo(second.octets());
        }
    }

    @Test
    void aTalkerWithAnImpossibleIdOrPriorityOrWithANameIsStillHeard() throws Exception {
        assertThat(read("f102" + CALL_HEX + "ffffffff" + "09000000" + "ff000000" + "41".repeat(34)))
                .isEqualTo(new GroupTransmission(CALL, 0, 9, 0, 0));
    }

    @ParameterizedTest
    @CsvSource({"1000, fde8", "1000, e903000009000000fde8", "5000, e903000009000000fde8"})
    void aStatusIsSixteenBitsWithOrWithoutItsAddresses(String length, String data) throws Exception {
        ShortBody body = (ShortBody) read("f201" + CALL_HEX + length + data);
        assertThat(BrewShortData.read(new ShortHeader(CALL, 1001, 9), body)).isEqualTo(new ShortData.Status(65_000));
        assertThat(BrewShortData.write(CALL, new ShortData.Status(65_000)).octets())
                .asHexString()
                .isEqualTo("FDE8");
    }

    private static BrewMessage read(String hex) throws MalformedException {
        return BrewFormat.read(HEX.parseHex(hex)).orElseThrow();
    }

    private static <T> List<T> only(Class<T> type, List<BrewMessage> messages) {
        return messages.stream().filter(type::isInstance).map(type::cast).toList();
    }

    private static String bits(byte[] octets) {
        StringBuilder text = new StringBuilder();
        for (byte octet : octets) {
            text.append(Integer.toBinaryString(0x100 | (octet & 0xff)).substring(1));
        }
        return text.toString();
    }
}
