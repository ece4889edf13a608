package io.crosspatch.server.contract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.mcptt.wire.LocationReport;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.server.decode.CaptureDecoder;
import io.crosspatch.server.decode.Printer;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.analog.SimulatedStation;
import io.crosspatch.simulator.mcptt.ControlledGroup;
import io.crosspatch.simulator.p25.Talkgroup;
import io.crosspatch.transcoding.audio.Wav;
import io.crosspatch.transcoding.codec.Recordings;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.capture.CaptureReader;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.MediaSecurity;
import io.crosspatch.transport.security.Secret;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Two patches share an MCPTT server and an RFSS, and so their SIP sockets. One has all four technologies. */
class RecordsIT extends PackagedTest {
    private static final UnitId PATROL = unit(3003);

    private Api api;

    @Test
    void aCallIsFoundHeardExportedTracedAloneAndBackAfterACrash() throws IOException, MalformedException {
        patch(new Way(true, Home.PEER, Home.PEER));
        rig.tetraGroup(Home.PEER);
        rig.station("valley", SimulatedStation.Kind.USRP);
        rig.nextPatch("police");
        ControlledGroup policePhones = rig.serverGroup();
        Talkgroup policeRadios = rig.talkgroup(Home.PEER);
        ControlledGroup covert = patchUnderSrtp();
        rig.setting("records: {audio: true, no-audio-of: police, key: recordings}");
        startAll();
        api = gateway.api();

        Talk patrol = policeRadios.talk(PATROL, Clip.ENDLESS.frames(Codec.IMBE), new Manner());
        policePhones.awaitFrames(1, 5);
        radio.isHeardBy(phone);
        patrol.release();
        JsonNode over = awaitOver("engine");

        assertThat(over.at("/who/alias").asText()).isEqualTo("Engine 7");
        assertThat(over.path("legs").findValuesAsText("system"))
                .containsExactlyInAnyOrder("broadband", "metro", "valley");
        assertThat(over.path("withSetUp").asBoolean()).isTrue();
        assertThat(over.path("accessMs").asLong()).isPositive();
        assertThat(over.path("addedDelayMs").isNumber()).isTrue();
        assertThat(awaitOver("police").path("audio").asText()).isEqualTo("none");
        assertPlays(over);
        assertIsTraced("/records/calls/" + over.path("call"));

        group.alert(DISPATCH, LocationReport.text(new Location(51.5, -0.125)));
        api.await("/emergencies", page -> !page.path("items").isEmpty());
        phone.talk(Clip.REPLY).awaitEnd();
        assertThat(awaitOver("dispatch").at("/location/longitude").asDouble()).isCloseTo(-0.125, within(1e-4));
        assertThat(api.get("/records/overs.csv?emergency=true").text().lines())
                .hasSize(2)
                .last()
                .asString()
                .contains("\"Dispatch\"", "\"-0.12500\"");
        assertThat(api.get("/records/quality").json().path("measures").findValuesAsText("key"))
                .contains("access", "access-with-set-up", "added-delay", "loss");
        assertThat(api.get("/records/overs?from=yesterday").problem(400)).contains("'from' cannot be 'yesterday'");
        gateway.anonymous().get("/records/overs").problem(401);

        covert.talk("sip:agent@mc.example", Clip.WORDS.frames(Codec.AMR_WB), new Manner())
                .awaitEnd();
        JsonNode sealed = awaitOver("agent");
        byte[] sealedWav = audioOf(sealed);
        assertThat(sealed.path("audio").asText()).isEqualTo("encrypted");
        assertThat(sounding(sealedWav)).isEqualTo(sounding(Codec.AMR_WB));

        killWhileTalking(policeRadios, policePhones, covert);

        assertThat(awaitOver("engine")).isEqualTo(over);
        assertThat(audioOf(sealed)).isEqualTo(sealedWav);
        JsonNode cut = awaitOver("police&outcome=cut-short");
        assertThat(cut.at("/who/id").asText()).endsWith(".3003");
        assertThat(api.get("/records/calls/" + cut.path("call"))
                        .json()
                        .path("ending")
                        .asText())
                .contains("stopped without warning");
        assertThat(api.get("/records/calls/" + over.path("call") + "/pcap").problem(404))
                .contains("in memory any more");
    }

    private ControlledGroup patchUnderSrtp() throws IOException {
        KeyRing link = KeyRing.EMPTY.with("out", Secret.random(28)).with("back", Secret.random(28));
        rig.keys(folder, link.with("recordings", Secret.random(32)), link);
        rig.nextPatch("covert");
        rig.rules("encryption: terminated");
        ControlledGroup talkers = rig.groupOnAnotherServer("secure");
        rig.leg("secure", "sip:listeners@mc.example", Home.PEER);
        rig.server("secure").homeGroup("sip:listeners@mc.example");
        rig.server("secure").srtp(MediaSecurity.provisioned("back", "out"));
        rig.system("secure", "srtp: {mode: provisioned, send-key: out, receive-key: back}");
        return talkers;
    }

    /** Records are written in order, so once a later over is in the store the running one is too. */
    private void killWhileTalking(Talkgroup radios, ControlledGroup phones, ControlledGroup elsewhere) {
        radios.talk(PATROL, Clip.ENDLESS.frames(Codec.IMBE), new Manner());
        phones.awaitFrames(2, 5);
        elsewhere.talk("sip:later@mc.example", Clip.REPLY.frames(Codec.AMR_WB), new Manner());
        awaitOver("later");
        rig.expectGatewayToCrashInACall();
        gateway.kill();
        gateway.start();
        api = gateway.api();
    }

    private byte[] audioOf(JsonNode over) {
        return api.get("/records/overs/" + over.path("id") + "/audio").bytes();
    }

    private JsonNode awaitOver(String words) {
        return api.await(
                        "/records/overs?q=" + words, page -> !page.path("items").isEmpty())
                .at("/items/0");
    }

    /** A busy machine may hold the talker up, which is kept as a gap, so the samples are compared without silence. */
    private void assertPlays(JsonNode over) throws IOException {
        String audio = "/records/overs/" + over.path("id") + "/audio";
        byte[] wav = audioOf(over);
        assertThat(sounding(wav)).isEqualTo(sounding(Codec.IMBE));
        Api.Reply part = api.with("Range", "bytes=100-").get(audio);
        assertThat(part.status()).isEqualTo(206);
        assertThat(part.bytes()).isEqualTo(Arrays.copyOfRange(wav, 100, wav.length));
        assertThat(api.with("Range", "bytes=9999999-").get(audio).status()).isEqualTo(416);
    }

    private void assertIsTraced(String call) throws IOException, MalformedException {
        JsonNode ladder = api.get(call + "/ladder").json();
        List<String> steps = new ArrayList<>();
        for (JsonNode step : ladder.path("steps")) {
            steps.add(ladder.path("parties").path(step.path("from").asInt()).asText() + " > "
                    + ladder.path("parties").path(step.path("to").asInt()).asText() + " "
                    + step.path("protocol").asText() + " "
                    + step.path("label").asText().replaceAll(",.*| ×.*", ""));
        }
        assertThat(ladder.path("complete").asBoolean()).isTrue();
        assertThat(steps)
                .containsSubsequence("county > gateway sip INVITE", "county > gateway issi voice")
                .containsSubsequence(
                        "gateway > broadband sip INVITE",
                        "broadband > gateway sip 200 OK",
                        "gateway > broadband amr-wb voice",
                        "gateway > broadband mcptt-floor release")
                .containsSubsequence("gateway > metro sip INVITE", "gateway > metro isi voice")
                .contains("gateway > valley usrp voice");

        byte[] pcap = api.get(call + "/pcap").bytes();
        List<String> lines = new ArrayList<>();
        new CaptureDecoder(new CaptureReader(new ByteArrayInputStream(pcap)), Printer.TEXT, lines::add).run();
        assertThat(String.join("\n", lines))
                .contains("id=1007", "group=819", "amr-wb")
                .doesNotContain("id=" + PATROL.unit(), "group=820", "error=");
        assertThat(new String(pcap, ISO_8859_1)).contains("sip:fire@").doesNotContain("police");
    }

    private static List<Short> sounding(byte[] wav) throws IOException {
        return sounding(Wav.read(new ByteArrayInputStream(wav)).samples());
    }

    private static List<Short> sounding(Codec codec) {
        return sounding(Recordings.decode(Clip.VOCODERS, codec, Clip.WORDS.frames(codec))
                .samples());
    }

    private static List<Short> sounding(short[] samples) {
        List<Short> sounding = new ArrayList<>();
        for (short sample : samples) {
            if (sample != 0) {
                sounding.add(sample);
            }
        }
        return sounding;
    }
}
