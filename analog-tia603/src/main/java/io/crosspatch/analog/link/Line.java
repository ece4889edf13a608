package io.crosspatch.analog.link;

import io.crosspatch.analog.config.LinkSettings;
import io.crosspatch.core.fault.Status;
import io.crosspatch.transport.NetworkLoop;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A station's audio and keying, 20 ms at a time. Use it only on its thread. */
public interface Line {
    /** Takes what the station sends, on the line's thread. */
    interface Listener {
        /** The samples are the listener's own to keep or change. */
        void audio(short[] samples);

        void unkeyed();

        /** The next over's talker: a number, or a call sign. */
        void talker(String id);

        /** A DTMF key that came as a message, not as sound. */
        void key(char key);

        void status(Status status);
    }

    /** It blocks while it binds, so no patch may call it. */
    static Line open(LinkSettings settings, NetworkLoop thread, Listener listener) throws IOException {
        if (settings instanceof LinkSettings.Sip sip) {
            return new SipLine(sip, thread, listener);
        } else if (settings instanceof LinkSettings.Rtp rtp) {
            return new RtpLine(rtp, thread, listener);
        }
        return new UsrpLine((LinkSettings.Usrp) settings, thread, listener);
    }

    /** Reports its first status, and begins to call or answer. */
    void start();

    /** An over begins. A link that can name its talker does. */
    void key(@Nullable String id, String name);

    void send(short[] samples);

    void unkey();

    /** Hangs up, and makes no more calls. */
    void close();
}
