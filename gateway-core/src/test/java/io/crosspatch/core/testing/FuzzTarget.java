package io.crosspatch.core.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One parser, and what it owes for any input: to accept it or refuse it in its declared way, soon, and in memory that
 * is in proportion.
 *
 * @param <I> octets or text
 * @param <T> what is read
 */
public final class FuzzTarget<I, T> {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    /** Processor time, which a busy machine does not stretch. */
    private static final Duration HANG = Duration.ofSeconds(2);

    private static final long ALLOCATION_FOR_ANY_INPUT = 8 << 20;
    private static final long ALLOCATION_PER_OCTET = 4 << 10;

    @FunctionalInterface
    public interface Reader<I, T> {
        T read(I input) throws Exception;
    }

    private final String name;
    private final Reader<I, T> reader;
    private final Function<byte[], I> fromOctets;
    private final Function<I, byte[]> toOctets;
    private final List<byte[]> seeds = new ArrayList<>();
    private @Nullable Class<? extends Exception> refusal;
    private @Nullable Function<T, I> writer;
    private boolean writerTidies;
    private int quickRounds;
    private int allocationFactor = 1;

    private FuzzTarget(
            String name,
            Reader<I, T> reader,
            Function<byte[], I> fromOctets,
            Function<I, byte[]> toOctets,
            int rounds) {
        this.name = name;
        this.reader = reader;
        this.fromOctets = fromOctets;
        this.toOctets = toOctets;
        this.quickRounds = rounds;
    }

    static <T> FuzzTarget<byte[], T> ofOctets(String name, Reader<byte[], T> reader) {
        return new FuzzTarget<>(name, reader, octets -> octets, octets -> octets, 10_000);
    }

    static <T> FuzzTarget<String, T> ofText(String name, Reader<String, T> reader) {
        return new FuzzTarget<>(name, reader, octets -> new String(octets, UTF_8), text -> text.getBytes(UTF_8), 2_000);
    }

    /** Sound inputs, each of which must be accepted. */
    public FuzzTarget<I, T> seeds(Stream<I> sound) {
        sound.map(toOctets).forEach(seeds::add);
        return this;
    }

    @SafeVarargs
    public final FuzzTarget<I, T> seeds(I... sound) {
        return seeds(Stream.of(sound));
    }

    /** Whatever is accepted must be read the same after it is written. */
    public FuzzTarget<I, T> writtenBy(Function<T, I> exact) {
        writer = exact;
        return this;
    }

    /** For a writer that drops what may not be sent: a second writing must change nothing more. */
    public FuzzTarget<I, T> tidiedBy(Function<T, I> tidy) {
        writerTidies = true;
        return writtenBy(tidy);
    }

    public FuzzTarget<I, T> refusingWith(Class<? extends Exception> declared) {
        refusal = declared;
        return this;
    }

    public FuzzTarget<I, T> neverRefusing() {
        refusal = null;
        return this;
    }

    /** How many damaged inputs the quick form tries. */
    public FuzzTarget<I, T> rounds(int count) {
        quickRounds = count;
        return this;
    }

    /** Jazzer's hooks allocate on the parser's thread, and are counted with it. */
    void allowForHooks() {
        allocationFactor = 16;
    }

    String name() {
        return name;
    }

    /** Where the inputs that once broke it are kept. */
    Path findings() {
        return Path.of("src/test/resources/fuzz", name);
    }

    List<byte[]> seedOctets() {
        return seeds;
    }

    int quickRounds() {
        return quickRounds;
    }

    boolean mayRefuse() {
        return refusal != null;
    }

    /** Whether the input is accepted. Whatever this throws is a finding. */
    boolean accepts(byte[] input) throws Exception {
        // A first try may be charged for loading classes, so only a second one counts against the parser.
        for (boolean second = false; ; second = true) {
            long nanos = -THREADS.getCurrentThreadCpuTime();
            long octets = -THREADS.getCurrentThreadAllocatedBytes();
            boolean accepted = readAndWrite(input);
            nanos += THREADS.getCurrentThreadCpuTime();
            octets += THREADS.getCurrentThreadAllocatedBytes();
            long allowed = allocationFactor * (ALLOCATION_FOR_ANY_INPUT + ALLOCATION_PER_OCTET * input.length);
            if (nanos <= HANG.toNanos() && octets <= allowed) {
                return accepted;
            }
            if (second) {
                throw new AssertionError("an input of %,d octets took %,d ms and allocated %,d octets"
                        .formatted(input.length, nanos / 1_000_000, octets));
            }
        }
    }

    private boolean readAndWrite(byte[] input) throws Exception {
        T value;
        try {
            value = reader.read(fromOctets.apply(input.clone()));
        } catch (Exception e) {
            if (refusal == null || !refusal.isInstance(e)) {
                throw e;
            }
            return false;
        }
        if (writer != null) {
            T sent = writerTidies ? reader.read(writer.apply(value)) : value;
            T received = reader.read(writer.apply(sent));
            if (!same(sent, received)) {
                throw new AssertionError(sent + " was written, and read back as " + received);
            }
        }
        return true;
    }

    /** Looks inside the arrays in records, which {@code equals} does not, and is far faster than AssertJ at it. */
    private static boolean same(@Nullable Object one, @Nullable Object other) throws ReflectiveOperationException {
        if (Objects.deepEquals(one, other)) {
            return true;
        } else if (one instanceof Optional<?> a && other instanceof Optional<?> b) {
            return same(a.orElse(null), b.orElse(null));
        } else if (one instanceof List<?> a && other instanceof List<?> b && a.size() == b.size()) {
            for (int i = 0; i < a.size(); i++) {
                if (!same(a.get(i), b.get(i))) {
                    return false;
                }
            }
            return true;
        } else if (one instanceof Record && one.getClass().isInstance(other)) {
            for (RecordComponent component : one.getClass().getRecordComponents()) {
                Method accessor = component.getAccessor();
                accessor.setAccessible(true);
                if (!same(accessor.invoke(one), accessor.invoke(other))) {
                    return false;
                }
            }
            return true;
        }
        return false;
    }
}
