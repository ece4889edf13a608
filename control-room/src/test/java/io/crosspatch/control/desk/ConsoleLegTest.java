package io.crosspatch.control.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.testing.FakePatch;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.core.voice.VoiceFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ConsoleLegTest implements ConsoleLeg.Line {
    private static final byte[] FRAME = new byte[LinearFrames.OCTETS];
    private static final Caller VIEWER = Agencies.NONE.caller("wall", Role.VIEWER, null, false);

    private final FakePatch patch = new FakePatch();
    private final List<Word> words = new ArrayList<>();
    private final List<Boolean> losing = new ArrayList<>();

    @Override
    public void voice(byte[] pcm, boolean aside) {
        losing.add(aside);
    }

    @Override
    public void tell(Word word) {
        words.add(word);
    }

    @Test
    void aDispatcherMayOverrideAndIsHeardOnlyFromTheGrant() {
        ConsoleLeg leg = seat(Caller.LOCAL);
        leg.press();
        leg.press();
        Event.FloorRequested request = patch.only(Event.FloorRequested.class);
        assertThat(request.claim().talker().user().permissions().allow(Permission.OVERRIDE))
                .isTrue();
        assertThat(request.claim().isConsole()).isTrue();
        leg.speak(FRAME);
        leg.execute(new Command.Grant(request.over(), 60_000, 20));
        leg.speak(FRAME);
        leg.release();
        leg.speak(FRAME);
        assertThat(patch.frames(request.over())).hasSize(1);
        patch.clock.advance(60_000);
        assertThat(words).containsExactly(new Word.Ready(true), new Word.Granted(60_000));
    }

    @Test
    void aBrowserThatFreezesWithTheButtonDownLosesTheFloor() {
        ConsoleLeg leg = seat(Caller.LOCAL);
        leg.press();
        leg.execute(new Command.Grant(patch.only(Event.FloorRequested.class).over(), 60_000, 20));
        patch.clock.advance(ConsoleLeg.SILENCE_LIMIT_MS - 1);
        leg.speak(FRAME);
        patch.clock.advance(ConsoleLeg.SILENCE_LIMIT_MS - 1);
        assertThat(patch.events(Event.OverEnded.class)).isEmpty();
        patch.clock.advance(1);
        assertThat(patch.only(Event.OverEnded.class).reason()).contains("no audio");
        assertThat(words).last().isInstanceOf(Word.Stopped.class);
    }

    @Test
    void aViewerListensAndCannotTalk() {
        ConsoleLeg leg = seat(VIEWER);
        LegSpec spec = patch.only(Event.LegAdded.class).spec();
        assertThat(spec.traits()).contains(Trait.BYSTANDER).doesNotContain(Trait.HEARS_LOSING_AUDIO);
        leg.press();
        assertThat(patch.events(Event.FloorRequested.class)).isEmpty();
        assertThat(words).last().isInstanceOf(Word.Stopped.class);
    }

    @Test
    void losingAudioIsMarked() {
        ConsoleLeg leg = seat(Caller.LOCAL);
        LegId id = patch.only(Event.LegAdded.class).leg();
        leg.execute(new Command.Transmit(
                id,
                new OverId(id, 7),
                Claim.heard(null, Urgency.NORMAL),
                true,
                Set.of(Command.Transmit.Way.ASIDE),
                null));
        patch.listener().frame(VoiceFrame.speech(FRAME));
        assertThat(losing).containsExactly(true);
        leg.close();
        assertThat(patch.listener()).isNull();
        assertThat(patch.events).last().isInstanceOf(Event.LegRemoved.class);
    }

    @Test
    void whatMayNotBeHeardIsRefusedWithTheReason() {
        assertThatThrownBy(() -> Seat.at(label(PatchLabel.Kind.PATCH, Protection.CLEAR), VIEWER, true, true))
                .hasMessageContaining("losing audio");
        assertThatThrownBy(
                        () -> Seat.at(label(PatchLabel.Kind.PRIVATE_CALL, Protection.CLEAR), Caller.LOCAL, false, true))
                .hasMessageContaining("private call");
        assertThatThrownBy(() ->
                        Seat.at(label(PatchLabel.Kind.PATCH, Protection.END_TO_END_IMBE), Caller.LOCAL, false, true))
                .hasMessageContaining("end to end");
        assertThatThrownBy(
                        () -> Seat.at(label(PatchLabel.Kind.PATCH, Protection.TERMINATED), Caller.LOCAL, false, false))
                .hasMessageContaining("TLS");
    }

    private ConsoleLeg seat(Caller caller) {
        Seat seat = Seat.at(label(PatchLabel.Kind.PATCH, Protection.CLEAR), caller, caller.hearsLosingAudio(), false);
        return ConsoleLeg.add(patch, Protection.CLEAR, caller.name(), seat, this);
    }

    private static PatchLabel label(PatchLabel.Kind kind, Protection protection) {
        return new PatchLabel("fire", kind, Owners.EVERYONE, protection);
    }
}
