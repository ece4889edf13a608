package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The check that follows every fault can fail. */
@Tag("faults")
class AftermathTest extends ContractTest {
    private final Aftermath impatient = new Aftermath(rig, 0);

    @Test
    void findsAFloorThatIsHeldAndAllThatItsCallHolds() {
        start(Home.PEER);
        Talk talk = talker.talk(Clip.ENDLESS);
        listener.group().awaitFrames(1, 10);

        assertThatThrownBy(impatient::awaitFreeFloors)
                .hasMessageContainingAll("TALKING", "HEARING", "the gateway's over on", "a talker on");
        assertThat(impatient.leaks()).containsExactly("MEDIA_PORTS 3 for 0", "VOCODERS 2 for 0", "SEATS 1 for 0");
        talk.release();
        Aftermath.check(rig, () -> listener.isHeardBy(talker));
    }

    @Test
    void findsADialogThatThePeerHasForgotten() {
        start(Home.PEER);
        setUpCall();

        rig.rfss().stop();

        assertThat(impatient.leaks()).anyMatch(leak -> leak.startsWith("SIP_DIALOGS"));
    }

    @Test
    void findsThreadsThatAPatchLeftBehind() {
        start(Home.PEER);
        CompletableFuture<Void> end = new CompletableFuture<>();
        rig.gateway()
                .patches()
                .get(0)
                .post(() -> Stream.of(1, 2).forEach(n -> new Thread(end::join, "planted-" + n).start()));
        Waits.until("the threads to be found", () -> impatient.strayThreads().contains("2 threads named planted"));

        assertThatThrownBy(impatient::awaitNoLeaks).hasMessageContaining("planted");
        end.complete(null);
        Aftermath.check(rig, () -> talker.isHeardBy(listener));
    }
}
