package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.p25.config.P25Names;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.IssiWarning;
import io.crosspatch.p25.wire.PacketType;
import io.crosspatch.p25.wire.VoiceBlock;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Talk.Outcome;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.mcptt.ControlledGroup;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Registration, queries and call set-up on the ISSI, with the gateway as home and as serving RFSS. */
class IssiSignallingTest extends ContractTest {
    @Test
    void asServingRfssRegistersRefreshesAndWithdraws() {
        rig.system("county", "registration-refresh: 1s");
        start(Home.PEER);

        SipRequest first = rig.rfss().awaitRequest("REGISTER", 1);
        assertThat(first.uri()).isEqualTo("sip:02.ad5.bee07.p25dr");
        assertThat(first.uriIn("Contact")).isEqualTo("sip:bee07ad50333@03.ad5.bee07.p25dr;user=TIA-P25-SG");
        rig.rfss().awaitRequest("REGISTER", 3);

        rig.stopGateway();
        Waits.until("the registration to be withdrawn", () -> !talkgroup.isRegistered());
    }

    @Test
    void asServingRfssRegistersAgainWhenTheHomeDropsIt() {
        start(Home.PEER);

        talkgroup.deregister();

        operator.awaitLine("county/", "is down: the home withdrew the registration");
        rig.awaitLegs();
        radio.isHeardBy(phone);
    }

    @Test
    void asServingRfssAnswersAHomeQueryAndRegistersIfForced() {
        start(Home.PEER);

        SipResponse plain = rig.rfss().send(talkgroup.query(false));
        assertThat(plain.status()).isEqualTo(200);
        assertThat(plain.uriIn("Contact")).contains("@03.ad5.bee07.p25dr");
        assertThat(plain.header("Expires")).isPresent();
        assertThat(rig.rfss().requests("REGISTER")).hasSize(1);

        assertThat(rig.rfss().send(talkgroup.query(true)).status()).isEqualTo(200);
        rig.rfss().awaitRequest("REGISTER", 2);
    }

    @Test
    void asHomeQueriesAtStartAndInvitesAnRfssOnlyWhileItWantsTheGroup() {
        ScriptedRfss rfss = rig.scriptedRfss(Home.GATEWAY);
        ControlledGroup phones = rig.serverGroup();
        rig.start();
        SipRequest query = rfss.peer.awaitRequest("REGISTER", 1);
        assertThat(query.header("Contact")).isEmpty();
        assertThat(query.body().text()).contains("r-force:1");
        assertThat(rfss.register(3_600).status()).isEqualTo(200);
        assertThat(rfss.register(0).header("Expires")).hasValue("0");

        phones.call();
        operator.awaitLine("bench/", "could not join: the RFSS withdrew its registration");
        assertThat(rfss.peer.requests("INVITE")).isEmpty();

        rfss.register(3_600);
        assertThat(rfss.peer.awaitRequest("INVITE", 1).uri()).isEqualTo(rfss.group.uriAt(rfss.id));
    }

    @Test
    void asServingRfssReadsAProfileInShortFormWithNoContentType() {
        ScriptedRfss home = rig.scriptedRfss(Home.PEER);
        start(Home.PEER);

        home.peer.respond(
                home.peer.awaitRequest("REGISTER", 1), SipResponse.of(200).with(Body.text("", "g-s:2\r\n")));

        operator.awaitLine("bench/", "is down: the home allows only encrypted calls");
    }

    @Test
    void asHomeAnswersAServingQueryWithAContactOnlyIfRegistered() {
        ScriptedRfss rfss = rig.scriptedRfss(Home.GATEWAY);
        start(Home.PEER);

        SipResponse before = rfss.peer.ask(rfss.query());
        SipResponse accepted = rfss.register(3_600);
        SipResponse after = rfss.peer.ask(rfss.query());

        assertThat(List.of(before, accepted, after))
                .allMatch(response ->
                        response.status() == 200 && response.body().text().contains("g-sec:1"));
        assertThat(accepted.header("Expires")).hasValue("3600");
        assertThat(before.header("Contact")).isEmpty();
        assertThat(after.uriIn("Contact")).isEqualTo(rfss.group.uriAt(Rig.GATEWAY));
    }

    @Test
    void probesEachPeerWithOptions() {
        rig.system("county", "probe-interval: 500ms");
        rig.system("broadband", "probe-interval: 500ms");
        start(Home.PEER);

        rig.rfss().awaitRequest("OPTIONS", 3);
        rig.server().awaitRequest("OPTIONS", 3);
        Waits.until("both to count as answering", () -> rig.isAnswering("county") && rig.isAnswering("broadband"));
    }

    @ParameterizedTest
    @EnumSource(names = {"GROUP_UNKNOWN", "GROUP_NOT_REGISTERED"})
    void registersAndRetriesWhenTheHomeHasForgottenIt(IssiWarning warning) {
        ScriptedRfss home = rig.scriptedRfss(Home.PEER);
        ControlledGroup phones = rig.serverGroup();
        rig.start();
        home.acceptRegistration(1);
        phones.call();

        home.peer.respond(
                home.peer.awaitRequest("INVITE", 1),
                SipResponse.of(warning.sipStatus()).with("Warning", warning.header(home.id)));
        home.acceptRegistration(2);
        home.accept(home.peer.awaitRequest("INVITE", 2));

        operator.awaitLine("bench/", "joined");
        assertThat(operator.lines("could not join")).isEmpty();
    }

    @Test
    void aHomeThatHasForgottenOneTalkgroupIsAskedAgainForAllThatAreDue() {
        ScriptedRfss home = rig.scriptedRfss(Home.PEER);
        List<GroupId> others = IntStream.rangeClosed(1, 12)
                .mapToObj(number -> new GroupId(home.id.wacn(), home.id.system(), number))
                .toList();
        others.forEach(other -> rig.leg("bench", P25Names.name(other), Home.PEER));
        ControlledGroup phones = rig.serverGroup();
        rig.system("bench", "registration-refresh: 1s");
        rig.start();
        others.forEach(other -> home.peer.respond(home.awaitRequest("REGISTER", other, 1), SipResponse.of(200)));
        // So short a life is renewed ahead of the queue, which shows when the others have fallen due.
        home.peer.respond(
                home.awaitRequest("REGISTER", home.group, 1),
                SipResponse.of(200).with("Expires", "2"));
        phones.call();
        home.awaitRequest("REGISTER", home.group, 2);

        IssiWarning warning = IssiWarning.GROUP_NOT_REGISTERED;
        home.peer.respond(
                home.awaitRequest("INVITE", home.group, 1),
                SipResponse.of(warning.sipStatus()).with("Warning", warning.header(home.id)));
        home.peer.respond(home.awaitRequest("REGISTER", home.group, 3), SipResponse.of(200));
        home.awaitRequest("INVITE", home.group, 2);

        assertThat(others)
                .allSatisfy(
                        other -> assertThat(home.requests("REGISTER", other)).hasSize(2));
    }

    @ParameterizedTest
    @EnumSource
    void crossingInvitesLeaveOneCallWhichIsTheHomes(Home home) {
        start(new Way(true, Home.PEER, home));
        talkgroup.crossNextInvite();

        phone.isHeardBy(radio);
        radio.isHeardBy(phone);

        String homeDomain = (home == Home.PEER ? Rig.COUNTY : Rig.GATEWAY).domain();
        assertThat(operator.lines("county/", "joined")).last().asString().contains("@" + homeDomain);
    }

    @Test
    void waitsForTheReinviteThatBringsAPort() {
        ScriptedRfss rfss = rig.scriptedRfss(Home.GATEWAY);
        ControlledGroup phones = rig.serverGroup();
        rig.start();

        SipResponse answer = rfss.call(rfss.sdp(0, "X-TIA-P25-IMBE"));
        phones.talk(DISPATCH, Clip.WORDS.frames(Codec.AMR_WB)).awaitEnd();
        assertThat(operator.lines("bench/", "joined")).isEmpty();
        rfss.reinvite(answer, rfss.sdp());

        rfss.awaitPackets(PacketType.END, 1);
        List<VoiceFrame> heard = rfss.packets(PacketType.PROGRESS).stream()
                .flatMap(packet -> packet.voice().stream())
                .map(VoiceBlock::frame)
                .toList();
        new Hearing(Clip.WORDS.frames(Codec.AMR_WB), Codec.AMR_WB, heard, VoiceFormat.IMBE).assertWhole();
    }

    @Test
    void offersTheConfiguredCodecNameAndAnswersWithTheOneOffered() {
        ScriptedRfss rfss = rig.scriptedRfss(Home.GATEWAY);
        rig.system("county", "codec-name: X-TIA-P25-FullRate");
        start(Home.PEER);

        SipResponse answer = rfss.call(rfss.sdp(rfss.peer.mediaPort(), "X-TIA-P25-FullRate"));

        assertThat(answer.body().text()).contains("a=rtpmap:100 X-TIA-P25-FullRate/8000");
        assertThat(rig.rfss().awaitRequest("INVITE", 1).body().text()).contains("X-TIA-P25-FullRate/8000");
    }

    @ParameterizedTest
    @EnumSource
    void refusesAnEncryptedCall(Home home) {
        start(home);

        Talk.Result result = radio.talk(Clip.WORDS, Manner.of(Habit.ENCRYPTED)).awaitEnd();

        assertThat(result.outcome()).isEqualTo(Outcome.NO_CALL);
        assertThat(result.words()).contains("403", "TIA-P25-ISSI-2B");
        operator.awaitFaults(Fault.ENCRYPTED_VOICE, 1);
        assertThat(rig.server().requests("INVITE")).isEmpty();
    }
}
