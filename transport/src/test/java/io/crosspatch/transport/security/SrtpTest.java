package io.crosspatch.transport.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.testing.Mutations;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.RtpPacket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SrtpTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final byte[] VOICE = HEX.parseHex("8040017b8041f8d35501a0b2737065656368");
    private static final byte[] FLOOR = HEX.parseHex("80cc00035501a0b24d43505400020500");

    private final List<Fault> faults = new ArrayList<>();

    /** What libsrtp 2.5.0 makes of the two packets under the master key and salt 00 01 02 and so on. */
    @ParameterizedTest
    @CsvSource({
        "AEAD_AES_128_GCM, 01a0784c6905c0aca5f85e6aaaf1a236268559233600, d23df3fb28cd6d0303eab67aead8d4fafd7d02d7feb5538780000001",
        "AEAD_AES_256_GCM, befef0986f831bc974d5cd18a455e1c19259473e5075, 9fdbf75c2ac7cb18beb72252030487f04049a323702ffb0a80000001",
        "AES_CM_128_HMAC_SHA1_80, 178e078c236b1607b6ab441fb533e8ea, 9b04decdf6f9c5348000000118f06f563fa876c7533f"
    })
    void thePacketsAreThoseOfLibsrtp(Suite suite, String voice, String floor) throws Exception {
        Srtp srtp = keyed(suite, false);
        byte[] srtpPacket = HEX.parseHex(HEX.formatHex(VOICE, 0, 12) + voice);
        byte[] srtcpPacket = HEX.parseHex(HEX.formatHex(FLOOR, 0, 8) + floor);
        assertThat(srtp.protect(VOICE)).isEqualTo(srtpPacket);
        // libsrtp counts SRTCP from 1.
        srtp.protect(FLOOR);
        assertThat(srtp.protect(FLOOR)).isEqualTo(srtcpPacket);
        assertThat(srtp.unprotect(srtpPacket)).isEqualTo(VOICE);
        assertThat(srtp.unprotect(srtcpPacket)).isEqualTo(FLOOR);
    }

    @Test
    void theSessionKeysAreThoseOfRfc3711AppendixB3() throws Exception {
        Srtp srtp = new Srtp((fault, detail) -> faults.add(fault), "");
        byte[] master = HEX.parseHex("E1F97A0D3E018BE0D64FA32C06DE4139" + "0EC675AD498AFEEBB6960B3AABE6");
        srtp.sendWith(new MasterKey(Suite.AES_CM_128_HMAC_SHA1_80, new Secret(master)), false);
        // With SSRC and index both zero, the IV is the session salt.
        byte[] sent = srtp.protect(new RtpPacket(0, false, 0, 0, 0, new byte[32]).toBytes());

        byte[] keystream = keystream(
                HEX.parseHex("C61E7A93744F39EE10734AFE3FF7A087"), HEX.parseHex("30CBBC08863D8C85D49DB34A9AE1"), 32);
        Mac hmac = Mac.getInstance("HmacSHA1");
        hmac.init(new SecretKeySpec(HEX.parseHex("CEBE321F6FF7716B6FD4AB49AF256A156D38BAA4"), "HmacSHA1"));
        hmac.update(sent, 0, 44);
        assertThat(HEX.formatHex(sent, 12, sent.length))
                .isEqualTo(HEX.formatHex(keystream) + HEX.formatHex(hmac.doFinal(new byte[4]), 0, 10));
    }

    /** The RFC starts from session keys, which the library does not take. So its vector proves a model, and that us. */
    @Test
    void gcmIsThatOfRfc7714Clause16() throws Exception {
        byte[] sample = HEX.parseHex(
                "8040f17b8041f8d35501a0b2" + HEX.formatHex("Gallia est omnis divisa in partes tres".getBytes(UTF_8)));
        assertThat(HEX.formatHex(gcm(counting(16), "Quid pro quo".getBytes(UTF_8), sample)))
                .isEqualTo("f24de3a3fb34de6cacba861c9d7e4bcabe633bd50d294e6f42a5f47a51c7d19b36de3adf8833"
                        + "899d7f27beb16a9152cf765ee4390cce");

        byte[] masterSalt = Arrays.copyOfRange(counting(28), 16, 28);
        byte[] sessionKey = keystream(counting(16), masterSalt, 16);
        masterSalt[7] ^= 2;
        byte[] expected = gcm(sessionKey, keystream(counting(16), masterSalt, 12), VOICE);
        assertThat(keyed(Suite.AEAD_AES_128_GCM, false).protect(VOICE)).endsWith(expected);
    }

    @ParameterizedTest
    @EnumSource(Suite.class)
    void noDamagedOrClearPacketIsDeliveredAndNoneSpoilsTheRealOne(Suite suite) throws Exception {
        Srtp srtp = keyed(suite, false);
        Random random = new Random(1);
        for (byte[] clear : List.of(VOICE, FLOOR)) {
            byte[] sent = srtp.protect(clear);
            assertThat(srtp.unprotect(clear)).isNull();
            for (int i = 0; i < 1_500; i++) {
                byte[] damaged = Mutations.damage(sent, random);
                if (!Arrays.equals(damaged, sent)) {
                    assertThat(srtp.unprotect(damaged)).isNull();
                }
            }
            assertThat(srtp.unprotect(sent)).isEqualTo(clear);
        }
        assertThat(faults).containsOnly(Fault.BAD_KEY);
    }

    @Test
    void aReplayIsRefusedEvenAfterManyOtherTalkers() throws Exception {
        Srtp srtp = keyed(Suite.AEAD_AES_128_GCM, false);
        byte[] voice = srtp.protect(voice(7, 100));
        byte[] floor = srtp.protect(FLOOR);
        srtp.unprotect(voice);
        srtp.unprotect(floor);
        assertThatThrownBy(() -> srtp.unprotect(voice)).isInstanceOf(MalformedException.class);
        for (int talker = 100; talker < 140; talker++) {
            Srtp other = keyed(Suite.AEAD_AES_128_GCM, false);
            assertThat(srtp.unprotect(other.protect(voice(talker, 1)))).isNotNull();
            assertThat(srtp.unprotect(other.protect(
                            ByteBuffer.wrap(FLOOR.clone()).putInt(4, talker).array())))
                    .isNotNull();
        }
        assertThatThrownBy(() -> srtp.unprotect(voice)).isInstanceOf(MalformedException.class);
        assertThatThrownBy(() -> srtp.unprotect(floor)).isInstanceOf(MalformedException.class);
        assertThat(srtp.unprotect(srtp.protect(FLOOR))).isEqualTo(FLOOR);
    }

    @Test
    void lossAndReorderingAreKeptButAnIndexIsNotSentTwice() throws Exception {
        Srtp srtp = keyed(Suite.AEAD_AES_128_GCM, false);
        for (int sequence : new int[] {10, 12, 11, 20}) {
            assertThat(srtp.unprotect(srtp.protect(voice(7, sequence)))).isEqualTo(voice(7, sequence));
        }
        assertThat(srtp.protect(voice(7, 12))).isNull();
    }

    @Test
    void theSequenceNumberWrapsAgainAndAgainWithALatePacketAtEveryStep() throws Exception {
        Srtp srtp = keyed(Suite.AEAD_AES_128_GCM, false);
        for (int index = 10; index < 3 << 16; index += 50) {
            byte[] late = srtp.protect(voice(7, index));
            assertThat(srtp.unprotect(srtp.protect(voice(7, index + 49)))).isEqualTo(voice(7, index + 49));
            assertThat(srtp.unprotect(late)).isEqualTo(voice(7, index));
        }
    }

    @Test
    void ssrcsThatAFloorServerAssignsAgainAndAgainNeverRepeatAKeystream() throws Exception {
        Srtp srtp = keyed(Suite.AES_CM_128_HMAC_SHA1_80, false);
        Random random = new Random(1);
        Set<String> keystreams = new HashSet<>();
        for (int over = 0; over < 2_000; over++) {
            int ssrc = random.nextInt(24);
            int sequence = random.nextBoolean() ? 0 : random.nextInt(1 << 16);
            for (int packet = 0; packet < 4; packet++) {
                // Long strides, so that every stream rolls over many times.
                byte[] sent = srtp.protect(voice(ssrc, sequence + packet * 2_900));
                assertThat(keystreams.add(HEX.formatHex(sent, 12, 28))).isTrue();
                assertThat(RtpPacket.parse(srtp.unprotect(sent)).ssrc()).isEqualTo(ssrc);
            }
        }
    }

    @Test
    void callsUnderOneProvisionedKeyNeverShareAnSsrc() throws Exception {
        Set<Integer> voiceSsrcs = new HashSet<>();
        Set<Integer> floorSsrcs = new HashSet<>();
        for (int call = 0; call < 200; call++) {
            Srtp srtp = keyed(Suite.AEAD_AES_128_GCM, true);
            RtpPacket first = RtpPacket.parse(srtp.unprotect(srtp.protect(voice(7, 65_535))));
            RtpPacket second = RtpPacket.parse(srtp.unprotect(srtp.protect(voice(7, 0))));
            assertThat(List.of(second.ssrc(), second.sequence())).containsExactly(first.ssrc(), first.sequence() + 1);
            voiceSsrcs.add(first.ssrc());
            floorSsrcs.add(ByteBuffer.wrap(srtp.unprotect(srtp.protect(FLOOR))).getInt(4));
        }
        assertThat(voiceSsrcs).hasSize(200);
        assertThat(floorSsrcs).hasSize(200);
    }

    private Srtp keyed(Suite suite, boolean keyOutlivesCall) {
        MasterKey key = new MasterKey(suite, new Secret(counting(suite.masterOctets())));
        Srtp srtp = new Srtp((fault, detail) -> faults.add(fault), "");
        srtp.sendWith(key, keyOutlivesCall);
        srtp.receiveWith(key);
        return srtp;
    }

    private static byte[] voice(int ssrc, int sequence) {
        return new RtpPacket(96, false, sequence & 0xffff, 0, ssrc, new byte[16]).toBytes();
    }

    private static byte[] counting(int length) {
        byte[] octets = new byte[length];
        for (int i = 0; i < length; i++) {
            octets[i] = (byte) i;
        }
        return octets;
    }

    private static byte[] keystream(byte[] key, byte[] salt, int length) throws Exception {
        Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
        cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(Arrays.copyOf(salt, 16)));
        return cipher.doFinal(new byte[length]);
    }

    private static byte[] gcm(byte[] key, byte[] salt, byte[] rtp) throws Exception {
        byte[] iv = ByteBuffer.allocate(12).put(2, rtp, 8, 4).put(10, rtp, 2, 2).array();
        for (int i = 0; i < iv.length; i++) {
            iv[i] ^= salt[i];
        }
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new GCMParameterSpec(128, iv));
        cipher.updateAAD(rtp, 0, 12);
        return cipher.doFinal(rtp, 12, rtp.length - 12);
    }
}
