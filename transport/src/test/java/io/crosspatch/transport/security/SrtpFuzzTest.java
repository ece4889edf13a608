package io.crosspatch.transport.security;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import io.crosspatch.transport.KeyMask;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.RtpPacket;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.Stream;

class SrtpFuzzTest extends FuzzSuite {

    SrtpFuzzTest() {
        super(MalformedException.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {

        List<FuzzTarget<?, ?>> targets = new ArrayList<>();
        targets.add(text(
                        "sdes",
                        text -> Crypto.parse(text, List.of(Suite.values())).orElseThrow())
                .refusingWith(NoSuchElementException.class)
                .writtenBy(Crypto::attribute)
                .seeds(Stream.of(Suite.values()).map(suite -> new Crypto(1, key(suite)).attribute() + "|2^31 WSH=64")));
        targets.add(octets("key-mask", SrtpFuzzTest::mask)
                .neverRefusing()
                .seeds("a=crypto:1 x inline:k\r\na=key-mgmt:k\r\n".getBytes(UTF_8))
                .rounds(500));
        targets.add(octets("secret-text", file -> SecretText.read(new ByteArrayInputStream(file, 0, 8_192)))
                .neverRefusing()
                .seeds("password\r\n".getBytes(UTF_16), "\ufeffpassword".getBytes(UTF_8))
                .rounds(100));
        for (Suite suite : List.of(Suite.AEAD_AES_128_GCM, Suite.AES_CM_128_HMAC_SHA1_80)) {
            SrtpSender sender = new SrtpSender(key(suite), false);
            byte[] voice = sender.protect(new RtpPacket(96, false, 1, 2, 3, new byte[8]).toBytes());
            byte[] control = sender.protect(HexFormat.of().parseHex("80cc00035501a0b24d43505400020500"));
            targets.add(octets(
                            suite == Suite.AEAD_AES_128_GCM ? "srtp-gcm" : "srtp-hmac",
                            datagram -> unprotect(suite, datagram))
                    .seeds(voice, control)
                    .rounds(1_000));
        }
        return targets;
    }

    private static byte[] unprotect(Suite suite, byte[] datagram) throws Exception {
        byte[] clear = new SrtpReceiver(key(suite)).unprotect(datagram);
        if (clear == null) {
            throw new MalformedException("it does not authenticate");
        }
        return clear;
    }

    /** In two pieces, as TCP may bring it. */
    private static String mask(byte[] stream) {
        KeyMask mask = new KeyMask();
        int half = stream.length / 2;
        String masked = new String(mask.blank(Arrays.copyOf(stream, half)), ISO_8859_1)
                + new String(mask.blank(Arrays.copyOfRange(stream, half, stream.length)), ISO_8859_1);
        assertThat(masked).doesNotContainPattern("(?i)(inline|key-mgmt):\\**+[^\r\n]");
        return masked;
    }

    private static MasterKey key(Suite suite) {
        return new MasterKey(suite, new Secret(new byte[suite.masterOctets()]));
    }
}
