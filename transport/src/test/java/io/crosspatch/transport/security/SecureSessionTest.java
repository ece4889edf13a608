package io.crosspatch.transport.security;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.config.Node;
import io.crosspatch.core.config.Problem;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.testing.Loopback;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.rtp.PortPool;
import io.crosspatch.transport.rtp.RtpPacket;
import io.crosspatch.transport.sdp.Media;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.sip.PeerSettings.Transport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two ends of a call agreeing keys and talking over real sockets. */
@Timeout(60)
class SecureSessionTest {
    private static final String KEY_28 = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGw==";
    private static final KeyRing KEYS = KeyRing.EMPTY
            .with("Up", Secret.random(28))
            .with("down", Secret.random(28))
            .with("other", Secret.random(28))
            .with("short", Secret.random(16));

    private final BlockingQueue<String> faults = new LinkedBlockingQueue<>();
    private final BlockingQueue<String> tapped = new LinkedBlockingQueue<>();
    private final List<Network> networks = new ArrayList<>();
    private final PeerSettings peer =
            PeerSettings.of("county", Loopback.freeAddress(), Loopback.freeAddress(), Transport.UDP);

    @AfterEach
    void close() {
        networks.forEach(Network::close);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void bothEndsHearEachOtherAndTheTapHearsNothing(boolean sdes) throws Exception {
        End a = new End(sdes ? MediaSecurity.SDES : MediaSecurity.provisioned("up", "down"));
        End b = new End(sdes ? MediaSecurity.SDES : MediaSecurity.provisioned("down", "up"));
        assertThat(b.take(a.sdp(), false)).isEqualTo(a.plain());
        a.take(b.sdp(), true);
        a.say("mayday mayday");
        b.say("say again please");
        assertThat(List.of(b.heard.take(), a.heard.take())).containsExactly("mayday mayday", "say again please");
        assertThat(tapped).hasSize(4).noneMatch(packet -> packet.contains("mayday") || packet.contains("again"));
        assertThat(faults).isEmpty();
    }

    @Test
    void nothingIsSentBeforeTheKeysAndWhatOvertookTheAnswerIsHeard() throws Exception {
        End a = new End(MediaSecurity.SDES);
        End b = new End(MediaSecurity.SDES);
        a.onLoop(() -> {
            a.socket.hold();
            a.socket.sendTo(b.socket.local());
            return a;
        });
        a.say("too early");
        assertThat(tapped).isEmpty();
        b.take(a.sdp(), false);
        b.say("first words");
        tapped.take();
        tapped.take();
        a.take(b.sdp(), true);
        a.loop.execute(a.socket::release);
        assertThat(a.heard.take()).isEqualTo("first words");
    }

    @Test
    void aReofferKeepsOurKeyAndMayChangeThePeers() throws Exception {
        End a = new End(MediaSecurity.SDES);
        End b = new End(MediaSecurity.SDES);
        b.take(a.sdp(), false);
        a.take(b.sdp(), true);
        Sdp answer = b.sdp();
        End rekeyed = new End(MediaSecurity.SDES);
        b.take(rekeyed.sdp(), false);
        assertThat(b.sdp()).isEqualTo(answer);
        a.say("old key");
        assertThat(b.heard.take()).isEqualTo("old key");
        rekeyed.take(answer, true);
        rekeyed.say("new key");
        assertThat(b.heard.take()).isEqualTo("new key");
        assertThat(faults).isEmpty();
    }

    @Test
    void aWrongKeyRaisesTheAlarmAndNothingIsHeard() throws Exception {
        End a = new End(MediaSecurity.provisioned("other", "down"));
        End b = new End(MediaSecurity.provisioned("down", "up"));
        b.take(a.sdp(), false);
        a.take(b.sdp(), true);
        a.say("mayday mayday");
        assertThat(faults.take()).startsWith("BAD_KEY: media from county fails").contains("'up'");
        assertThat(b.heard).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"absent, no key 'absent'", "short, has 16 octets", "UP, are the same"})
    void anUnusableKeyRaisesTheAlarmAtStartAndRefusesCalls(String name, String words) throws Exception {
        MediaSecurity security = MediaSecurity.provisioned("up", name);
        security.prepare(newLoop(), peer);
        assertThat(faults).singleElement().asString().startsWith("BAD_KEY").contains(words);
        End end = new End(security);
        assertThatThrownBy(() -> end.secure.takeOffer(end.sdp())).hasMessageContaining(words);
    }

    @ParameterizedTest
    @CsvSource({
        "RTP/AVP, ptime:20, CLEAR_VOICE",
        "RTP/SAVP, ptime:20, BAD_KEY",
        "RTP/SAVP, key-mgmt:mikey AAAA, BAD_KEY",
        "RTP/SAVP, crypto:1 AEAD_AES_128_GCM inline:" + KEY_28 + " UNENCRYPTED_SRTP, BAD_KEY",
        "RTP/SAVP, crypto:1 AEAD_AES_128_GCM inline:" + KEY_28 + "|2^20|1:4, BAD_KEY",
        "RTP/SAVP, crypto:1 AEAD_AES_256_GCM inline:" + KEY_28 + ", BAD_KEY",
        "RTP/SAVP, crypto:1 AEAD_AES_128_GCM inline:A, BAD_KEY"
    })
    void anOfferThatCannotBeProtectedIsRefusedWithoutQuotingIt(String protocol, String attribute, String fault)
            throws Exception {
        End end = new End(MediaSecurity.SDES);
        assertThatThrownBy(() -> end.secure.takeOffer(end.sdp(protocol, attribute)))
                .isInstanceOf(MalformedException.class);
        assertThat(faults).singleElement().asString().startsWith(fault).doesNotContain("AAEC");
    }

    @Test
    void theAnswerTakesTheFirstUsableLineAndItsTag() throws Exception {
        End end = new End(MediaSecurity.SDES);
        end.secure.takeOffer(end.sdp(
                "RTP/SAVP",
                "crypto:4 F8_128_HMAC_SHA1_80 inline:" + KEY_28,
                "crypto:9 AEAD_AES_128_GCM inline:" + KEY_28 + "|2^31 WSH=128"));
        assertThat(end.sdp().media().get(0).attributes())
                .singleElement()
                .asString()
                .matches("crypto:9 AEAD_AES_128_GCM inline:\\S{38}==")
                .doesNotContain(KEY_28);
    }

    @ParameterizedTest
    @CsvSource({
        "TLS, mode=sdes suite=AES_CM_128_HMAC_SHA1_80, ''",
        "UDP, mode=provisioned send-key=a receive-key=b, ''",
        "UDP, mode=off send-key=a, ''",
        "TCP, mode=sdes, SIP is not encrypted",
        "TLS, mode=sdes send-key=a, makes its own keys",
        "TLS, suite=aead-aes-256-gcm, has no 'mode'",
        "UDP, mode=provisioned send-key=a receive-key=000102030405060708090a0b0c0d0e0f, seems to hold a key",
        "UDP, mode=provisioned send-key=a, has no 'receive-key'",
        "UDP, mode=provisioned send-key=a receive-key=A, keystream twice"
    })
    void theSettingsAreChecked(Transport transport, String settings, String cause) {
        List<Node.Entry> entries = Arrays.stream(settings.split(" "))
                .map(pair -> pair.split("="))
                .map(pair -> new Node.Entry(2, pair[0], new Node.Scalar(2, pair[1])))
                .toList();
        List<Problem> problems = new ArrayList<>();
        Node system = new Node.Mapping(1, List.of(new Node.Entry(1, "srtp", new Node.Mapping(2, entries))));
        MediaSecurity.read(
                new Section("system", 1, system, problems),
                PeerSettings.of("x", peer.listen(), peer.address(), transport));
        assertThat(problems)
                .hasSize(cause.isEmpty() ? 0 : 1)
                .allMatch(problem -> problem.cause().contains(cause));
    }

    /** Each end has a network of its own, since one refuses to send to itself. */
    private NetworkLoop newLoop() {
        Network network = new Network(
                1,
                new PortPool(20_000, 20_400),
                (protocol, from, to, payload) -> tapped.add(new String(payload, ISO_8859_1)),
                (fault, detail) -> faults.add(fault + ": " + detail),
                KEYS);
        networks.add(network);
        return network.nextLoop();
    }

    private final class End {
        final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
        final NetworkLoop loop = newLoop();
        final MediaSocket socket;
        final SecureSession secure;
        private int sequence;

        End(MediaSecurity security) throws Exception {
            socket = loop.openMedia(
                    peer,
                    datagram -> heard.add(new String(RtpPacket.parse(datagram).payload(), ISO_8859_1)));
            secure = onLoop(() -> security.open(loop, peer, socket));
        }

        Sdp sdp(String protocol, String... attributes) {
            Media audio = new Media(
                    "audio",
                    socket.local().getAddress(),
                    socket.local().getPort(),
                    protocol,
                    List.of("96"),
                    "",
                    List.of(attributes));
            return new Sdp("-", List.of(), List.of(audio));
        }

        <T> T onLoop(Callable<T> action) throws Exception {
            FutureTask<T> task = new FutureTask<>(action);
            loop.execute(task);
            return task.get();
        }

        Sdp plain() {
            return sdp("RTP/AVP");
        }

        Sdp sdp() throws MalformedException {
            return Sdp.in(secure.describe(plain()).toBody(1, 1));
        }

        Sdp take(Sdp theirs, boolean isAnswer) throws Exception {
            return onLoop(() -> {
                socket.sendTo(theirs.media().get(0).socketAddress());
                return isAnswer ? secure.takeAnswer(theirs) : secure.takeOffer(theirs);
            });
        }

        void say(String words) throws Exception {
            onLoop(() -> {
                socket.send(new RtpPacket(96, false, sequence++, 0, 7, words.getBytes(ISO_8859_1)).toBytes());
                return this;
            });
        }
    }
}
