package io.crosspatch.routes;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.IncomingOver;
import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.adapter.OutgoingOver;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** A leg whose peer joins when asked and plays what it is sent. */
final class FakeLeg implements LegAdapter, Attachment {
    final List<Command.ToLeg> commands = new ArrayList<>();
    final List<VoiceFrame> frames = new ArrayList<>();
    final LegSpec spec;
    Urgency state = Urgency.NORMAL;

    private final PatchPort port;
    private final Consumer<FakeLeg> onClose;
    private OutgoingOver playing;

    FakeLeg(LegSpec spec, PatchPort port, Consumer<FakeLeg> onClose) {
        this.spec = spec;
        this.port = port;
        this.onClose = onClose;
    }

    Claim claim(String talker, Urgency urgency) {
        return Claim.heard(
                talker == null ? null : new Identity(spec.id().system().kind(), talker), urgency);
    }

    IncomingOver talk(String talker) {
        return talk(claim(talker, Urgency.NORMAL));
    }

    IncomingOver talk(Claim claim) {
        IncomingOver over = new IncomingOver(port, spec.id(), Codec.IMBE, claim);
        over.announceTalking();
        return over;
    }

    void publish(Function<LegId, Event.FromLeg> event) {
        port.publish(event.apply(spec.id()));
    }

    /** Who is being played, as their own system knows them; or null. */
    String hearing() {
        return playing == null ? null : String.valueOf(playing.claim().talker().identity());
    }

    <T> List<T> got(Class<T> type) {
        return commands.stream().filter(type::isInstance).map(type::cast).toList();
    }

    @Override
    public void execute(Command.ToLeg command) {
        commands.add(command);
        if (command instanceof Command.Join || (command instanceof Command.Answer answer && answer.reached())) {
            port.publish(new Event.LegJoined(spec.id(), ""));
        } else if (command instanceof Command.Declare declare) {
            state = declare.claim().urgency();
        } else if (command instanceof Command.Transmit transmit) {
            play(new OutgoingOver(port, transmit));
        } else if ((command instanceof Command.StopTransmit || command instanceof Command.Leave) && playing != null) {
            playing.abandon();
            playing = null;
        }
    }

    @Override
    public Status status() {
        return Status.up("");
    }

    @Override
    public void close() {
        onClose.accept(this);
    }

    private void play(OutgoingOver over) {
        playing = over;
        over.play(new VoicePath.Listener() {
            @Override
            public VoiceFormat format() {
                return VoiceFormat.IMBE;
            }

            @Override
            public boolean needsUnbrokenStream() {
                return false;
            }

            @Override
            public void frame(VoiceFrame frame) {
                frames.add(frame);
            }

            @Override
            public void finished() {
                playing = null;
                over.completed();
            }
        });
    }
}
