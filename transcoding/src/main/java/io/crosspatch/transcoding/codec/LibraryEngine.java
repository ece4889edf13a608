package io.crosspatch.transcoding.codec;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.crosspatch.core.voice.Codec;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A vocoder behind {@code crosspatch_vocoder.h}: our own, or one from a library that the configuration names. */
final class LibraryEngine implements Engine {
    static final String OWN_LIBRARY = "crosspatch-vocoders";

    private final Pointer vocoder;

    private LibraryEngine(Pointer vocoder) {
        this.vocoder = vocoder;
    }

    static Engine builtIn(Codec codec) {
        NativeBindings.registerOwn(Host.class);
        Pointer vocoder = Host.crosspatch_vocoder(codec.label());
        if (vocoder == null) {
            throw new VocoderUnavailableException("no " + codec.label() + " vocoder is built in", null);
        }
        return new LibraryEngine(vocoder);
    }

    static Engine load(Codec codec, Path library) {
        NativeBindings.registerOwn(Host.class);
        byte[] why = new byte[1024];
        // An absolute path, or the loader would search the system's folders for a bare name.
        String path = library.toAbsolutePath().toString();
        Pointer vocoder = Host.crosspatch_host_load(path, codec.label(), codec.frameSamples(), why, why.length);
        if (vocoder == null) {
            throw new VocoderUnavailableException(Native.toString(why).replace(path + ": ", ""), null);
        }
        return new LibraryEngine(vocoder);
    }

    @Override
    public int flushFrames() {
        return Host.crosspatch_host_flush_frames(vocoder);
    }

    @Override
    public @Nullable Pointer openEncoder() {
        return Host.crosspatch_host_open_encoder(vocoder);
    }

    @Override
    public int encode(Pointer encoder, int mode, boolean dtx, short[] pcm, byte[] frame) {
        return Host.crosspatch_host_encode(vocoder, encoder, mode, dtx ? 1 : 0, pcm, frame);
    }

    @Override
    public void closeEncoder(Pointer encoder) {
        Host.crosspatch_host_close_encoder(vocoder, encoder);
    }

    @Override
    public @Nullable Pointer openDecoder() {
        return Host.crosspatch_host_open_decoder(vocoder);
    }

    @Override
    public void decode(Pointer decoder, byte[] frame, int length, short[] pcm) {
        Host.crosspatch_host_decode(vocoder, decoder, frame, length, pcm);
    }

    @Override
    public void closeDecoder(Pointer decoder) {
        Host.crosspatch_host_close_decoder(vocoder, decoder);
    }

    /** See {@code host.c}. */
    private static final class Host {
        static native @Nullable Pointer crosspatch_vocoder(String codec);

        static native @Nullable Pointer crosspatch_host_load(
                String path, String codec, int frameSamples, byte[] why, int whySize);

        static native int crosspatch_host_flush_frames(Pointer vocoder);

        static native @Nullable Pointer crosspatch_host_open_encoder(Pointer vocoder);

        static native int crosspatch_host_encode(
                Pointer vocoder, Pointer encoder, int mode, int dtx, short[] pcm, byte[] frame);

        static native void crosspatch_host_close_encoder(Pointer vocoder, Pointer encoder);

        static native @Nullable Pointer crosspatch_host_open_decoder(Pointer vocoder);

        static native void crosspatch_host_decode(
                Pointer vocoder, Pointer decoder, byte[] frame, int length, short[] pcm);

        static native void crosspatch_host_close_decoder(Pointer vocoder, Pointer decoder);
    }
}
