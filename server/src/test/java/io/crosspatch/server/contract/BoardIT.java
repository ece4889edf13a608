package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A dispatcher's shift, through the API of the packaged gateway. */
class BoardIT extends PackagedTest {
    @Test
    void aDispatcherSeesHearsCutsOffAndTalks() throws IOException {
        patch(new Way(false, Home.PEER, Home.GATEWAY));
        startAll();
        Api api = gateway.api();
        assertThat(api.get("/systems/county").json().at("/groups/0/patch").asText())
                .isEqualTo("fire");
        assertThat(api.delete("/patches/fire/call").problem(404)).contains("no call");
        try (News news = new News(api);
                Headset headset = new Headset(api, "/patches/fire/audio");
                Headset lost = new Headset(api, "/patches/none/audio")) {
            assertThat(headset.await("ready").path("mayTalk").asBoolean()).isTrue();
            assertThat(lost.await("refused").path("reason").asText()).isEqualTo("there is no patch 'none'");

            Talk stuck = radio.talk(Clip.ENDLESS);
            JsonNode board = news.await(
                    "patch.changed", patch -> patch.at("/legs/0/state").asText().equals("hearing"));
            assertThat(board.at("/talkers/0/who/alias").asText()).isEqualTo("Engine 7");
            assertThat(board.at("/talkers/0/system").asText()).isEqualTo("county");
            Waits.until("speech at the console", () -> headset.loudestSample() > 1_000);

            api.delete("/patches/fire/overs/" + board.at("/talkers/0/over")).json();
            group.awaitOver(1);
            assertThat(api.get("/patches/fire").json().path("talkers")).isEmpty();
            stuck.release();
            stuck.awaitEnd();

            List<VoiceFrame> words = Clip.WORDS.frames(Codec.LINEAR);
            headset.send("press");
            headset.await("granted");
            headset.say(words);
            headset.send("release");
            assertThat(group.awaitOver(2).names()).containsExactly("sip:console-command+line@iwf.example");
            assertThat(talkgroup.awaitOver(1).voice()).hasSizeGreaterThan(words.size() / 2);

            headset.send("press");
            headset.await("granted");
            assertThat(headset.await("stopped").path("reason").asText()).contains("no audio");
            api.delete("/patches/fire/call").json();
        }
        api.await(
                "/patches/fire",
                patch -> patch.path("legs").size() == 2 && patch.path("talkers").isEmpty());
    }
}
