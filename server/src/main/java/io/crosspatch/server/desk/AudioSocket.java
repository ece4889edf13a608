package io.crosspatch.server.desk;

import io.crosspatch.control.Json;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.desk.ConsoleLeg;
import io.crosspatch.control.desk.Seat;
import io.crosspatch.control.desk.Word;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.routes.LivePatch;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Between a console's WebSocket and its leg. The socket's thread and the patch's only post to each other, and a console
 * that sends or reads at the wrong pace hurts nobody else.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failure shows as the socket closing.
final class AudioSocket implements ConsoleLeg.Line {
    /** How many of the console's messages may be waiting for the patch's thread. */
    private static final int WINDOW = 32;

    /** Two seconds of voice. Past that, a listener is better served by a gap than by a delay. */
    private static final int BACKLOG_OCTETS = 100 * LinearFrames.OCTETS;

    private static final long CHECK_MS = 1_000;
    private static final int MOST_UNANSWERED_PINGS = 10;

    private record Request(@Nullable String type) {}

    private final Vertx vertx;
    private final Context context;
    private final ServerWebSocket socket;
    private final LivePatch<?> patch;
    private final Seat seat;
    private int unansweredPings;

    /** The patch's thread alone uses this. */
    private @Nullable ConsoleLeg leg;

    AudioSocket(Vertx vertx, ServerWebSocket socket, LivePatch<?> patch, Seat seat) {
        this.vertx = vertx;
        this.context = vertx.getOrCreateContext();
        this.socket = socket;
        this.patch = patch;
        this.seat = seat;
    }

    static void refuse(ServerWebSocket socket, String reason) {
        if (!socket.isClosed()) {
            socket.writeTextMessage(Json.write(new Word.Refused(reason)));
            socket.close();
        }
    }

    /** The entitlement is asked again every second, and throws a refusal once it has gone. */
    void open(String address, Supplier<Seat> entitlement, Runnable whenGone) {
        patch.attach(Set.of(), 0, (port, thread) -> {
            ConsoleLeg added = ConsoleLeg.add(port, patch.label().protection(), address, seat, this);
            leg = added;
            return added;
        });
        long checks = vertx.setPeriodic(CHECK_MS, timer -> check(entitlement));
        socket.setWriteQueueMaxSize(BACKLOG_OCTETS)
                .binaryMessageHandler(this::onVoice)
                .textMessageHandler(this::onText);
        socket.pongHandler(pong -> unansweredPings = 0);
        socket.exceptionHandler(failure -> socket.close());
        socket.closeHandler(closed -> {
            vertx.cancelTimer(checks);
            post(patch::drop);
            patch.post(whenGone);
        });
        socket.pause().fetch(WINDOW);
    }

    @Override
    public void voice(byte[] pcm, boolean losing) {
        context.runOnContext(turn -> {
            if (!socket.isClosed() && !socket.writeQueueFull()) {
                socket.writeBinaryMessage(Buffer.buffer(1 + pcm.length)
                        .appendByte((byte) (losing ? 1 : 0))
                        .appendBytes(pcm));
            }
        });
    }

    @Override
    public void tell(Word word) {
        context.runOnContext(turn -> {
            if (word instanceof Word.Refused refused) {
                refuse(socket, refused.reason());
            } else if (!socket.isClosed()) {
                socket.writeTextMessage(Json.write(word));
            }
        });
    }

    private void onVoice(Buffer frame) {
        if (frame.length() == LinearFrames.OCTETS) {
            byte[] pcm = frame.getBytes();
            post(console -> console.speak(pcm));
        } else {
            expel("a frame of voice has " + LinearFrames.OCTETS + " octets, and this had " + frame.length());
        }
    }

    private void onText(String text) {
        switch (typeOf(text)) {
            case "press" -> post(ConsoleLeg::press);
            case "release" -> post(ConsoleLeg::release);
            default -> expel("a message is {\"type\":\"press\"} or {\"type\":\"release\"}");
        }
    }

    private void check(Supplier<Seat> entitlement) {
        try {
            if (!entitlement.get().equals(seat)) {
                expel("your rights on this patch have changed");
            } else if (++unansweredPings > MOST_UNANSWERED_PINGS) {
                expel("the console has stopped answering");
            } else {
                socket.writePing(Buffer.buffer());
            }
        } catch (Refusal refusal) {
            expel(String.valueOf(refusal.getMessage()));
        }
    }

    /** The leg goes at once, since a closing handshake can take as long as the other end likes. */
    private void expel(String reason) {
        refuse(socket, reason);
        post(patch::drop);
    }

    private void post(Consumer<ConsoleLeg> action) {
        patch.post(() -> {
            if (leg != null) {
                action.accept(leg);
            }
            context.runOnContext(turn -> socket.fetch(1));
        });
    }

    private static String typeOf(String text) {
        try {
            return Optional.ofNullable(Json.read(text, Request.class))
                    .map(Request::type)
                    .orElse("");
        } catch (UncheckedIOException notJson) {
            return "";
        }
    }
}
