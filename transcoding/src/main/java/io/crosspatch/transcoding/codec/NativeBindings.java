package io.crosspatch.transcoding.codec;

import com.sun.jna.Native;
import java.util.HashSet;
import java.util.Set;

/** Ties classes of native methods to their libraries. */
final class NativeBindings {
    private static final Set<Class<?>> BOUND = new HashSet<>();

    private NativeBindings() {}

    /** Binds only once, because JNA would free the first binding while other threads are calling through it. */
    static synchronized void register(Class<?> binding, String library, String advice) {
        if (BOUND.contains(binding)) {
            return;
        }
        try {
            Native.register(binding, library);
        } catch (LinkageError e) {
            String cause = String.valueOf(e.getMessage()).lines().limit(2).reduce("", (a, b) -> a + " " + b);
            throw new VocoderUnavailableException(advice + " (" + cause.strip() + ")", e);
        }
        BOUND.add(binding);
    }

    /** For functions of our own library. */
    static void registerOwn(Class<?> binding) {
        register(
                binding,
                LibraryEngine.OWN_LIBRARY,
                "the built-in vocoders did not load; build on this kind of processor, and check that -Djna.tmpdir"
                        + " names a folder that allows writing and executing");
    }
}
