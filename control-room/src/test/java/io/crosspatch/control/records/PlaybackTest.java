package io.crosspatch.control.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.Secret;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlaybackTest extends Scene {
    private static final Vocoders VOCODERS = Vocoders.builtIn();
    private static final PatchLabel TACTICAL = patch("tactical", Protection.TERMINATED, "fire");
    private static final int HEADER = 44;
    private static final int SECOND = 16_000;

    private final Secret key = Secret.random(Seal.KEY_OCTETS);
    private KeyRing keys = KeyRing.EMPTY.with("recordings", key);

    @ParameterizedTest
    @EnumSource
    void protectedAudioIsSealedAndPlaysOnlyWithItsKeyOnAConfidentialConnection(Engine engine) {
        start(engine);
        recorder.sealWith(new Seal("recordings", key));
        String id = record(TACTICAL, win(TACTICAL, COUNTY, "1007"));

        assertThat(newest().audio()).isEqualTo(RecordedOver.Audio.ENCRYPTED);
        assertThat(tapes()).singleElement().asString().doesNotContain("ZZZZZ");
        Playback playback = playback();
        assertThat(second(playback.wav(FIRE_DESK, id, true), 0)).containsOnly(LEVEL);
        playback.wav(FIRE_DESK, id, true);
        assertThat(audited()).containsExactly("recording.play");
        assertThatThrownBy(() -> playback.wav(FIRE_DESK, id, false)).hasMessageContaining("only over HTTPS");
        keys = KeyRing.EMPTY.with("recordings", Secret.random(Seal.KEY_OCTETS));
        assertThatThrownBy(() -> playback.wav(FIRE_DESK, id, true)).hasMessageContaining("does not open");
        keys = KeyRing.EMPTY;
        assertThatThrownBy(() -> playback.wav(FIRE_DESK, id, true)).hasMessageContaining("key store lacks");
    }

    @Test
    void withNoKeyNothingIsStoredOfAnEncryptedLegOnAClearPatchNorOfItsCopy() {
        start(Engine.H2);
        OverId original = begin(FIRE, COUNTY, "1007", Protection.TERMINATED);
        PatchLabel regroup = patch("flood", Protection.CLEAR, "fire");
        record(regroup, copy(regroup, FIRE, original));
        String id = record(FIRE, original);

        assertThat(tapes()).isEmpty();
        assertThat(newest().audioNote()).contains("no key to seal it");
        assertThatThrownBy(() -> playback().wav(FIRE_DESK, id, true)).hasMessageContaining("no key to seal it");
    }

    @Test
    void ciphertextIsKeptAsItCameAndIsNeverDecoded() {
        start(Engine.H2);
        PatchLabel sealed = patch("covert", Protection.END_TO_END_IMBE, "fire");
        String id = record(sealed, win(sealed, COUNTY, "1007"));

        assertThatThrownBy(() -> playback().wav(FIRE_DESK, id, true)).hasMessageContaining("end to end");
        assertThat(playback().ciphertext(FIRE_DESK, id).lines()).hasSize(51).contains("20,linear,0101");
        assertThat(audited()).containsExactly("recording.export");
    }

    @Test
    void losingAudioPlaysOnlyForThoseWhoMayHearIt() {
        start(Engine.H2);
        OverId overridden = win(FIRE, COUNTY, "1007");
        speak(FIRE, overridden, 0);
        tell(FIRE, new Notice.Losing(overridden, claim("1007").talker()));
        speak(FIRE, overridden, 1);
        finish(FIRE, overridden, "1007", new Notice.Reception(PHONES, Notice.Heard.PART, "overridden"));
        String partly = Long.toString(newest().id());
        OverId loser = begin(FIRE, COUNTY, "1008", Protection.CLEAR);
        tell(FIRE, new Notice.Losing(loser, claim("1008").talker()));
        speak(FIRE, loser, 0);
        finish(FIRE, loser, "1008");
        String wholly = Long.toString(newest().id());

        byte[] cut = playback().wav(FIRE_DESK, partly, false);
        assertThat(second(cut, 0)).containsOnly(LEVEL);
        assertThat(second(cut, 1)).containsOnly(0);
        assertThat(second(playback().wav(Caller.LOCAL, partly, false), 1)).containsOnly(LEVEL);
        assertThatThrownBy(() -> playback().wav(FIRE_DESK, wholly, false)).hasMessageContaining("losing audio");
        assertThat(second(playback().wav(Caller.LOCAL, wholly, false), 0)).containsOnly(LEVEL);
    }

    private String record(PatchLabel patch, OverId over) {
        speak(patch, over, 0);
        finish(patch, over, "1007", HEARD);
        return Long.toString(newest().id());
    }

    private Playback playback() {
        return new Playback(store, audit, clock, () -> keys, () -> VOCODERS);
    }

    private List<String> tapes() {
        return store.transact(sql -> sql.list(
                "SELECT tape FROM over_audio", row -> new String(row.getBytes(1), StandardCharsets.ISO_8859_1)));
    }

    private static byte[] second(byte[] wav, int second) {
        assertThat(wav.length).isGreaterThanOrEqualTo(HEADER + (second + 1) * SECOND);
        return Arrays.copyOfRange(wav, HEADER + second * SECOND, HEADER + (second + 1) * SECOND);
    }
}
