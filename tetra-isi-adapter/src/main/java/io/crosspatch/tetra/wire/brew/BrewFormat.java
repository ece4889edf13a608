package io.crosspatch.tetra.wire.brew;

import io.crosspatch.tetra.wire.IsiPdu;
import io.crosspatch.tetra.wire.Reason;
import io.crosspatch.tetra.wire.brew.BrewMessage.Accept;
import io.crosspatch.tetra.wire.brew.BrewMessage.Alert;
import io.crosspatch.tetra.wire.brew.BrewMessage.Change;
import io.crosspatch.tetra.wire.brew.BrewMessage.Circuit;
import io.crosspatch.tetra.wire.brew.BrewMessage.Complaint;
import io.crosspatch.tetra.wire.brew.BrewMessage.Confirm;
import io.crosspatch.tetra.wire.brew.BrewMessage.Connect;
import io.crosspatch.tetra.wire.brew.BrewMessage.End;
import io.crosspatch.tetra.wire.brew.BrewMessage.Ending;
import io.crosspatch.tetra.wire.brew.BrewMessage.GroupTransmission;
import io.crosspatch.tetra.wire.brew.BrewMessage.InCall;
import io.crosspatch.tetra.wire.brew.BrewMessage.Setup;
import io.crosspatch.tetra.wire.brew.BrewMessage.ShortBody;
import io.crosspatch.tetra.wire.brew.BrewMessage.ShortHeader;
import io.crosspatch.tetra.wire.brew.BrewMessage.ShortReport;
import io.crosspatch.tetra.wire.brew.BrewMessage.Simplex;
import io.crosspatch.tetra.wire.brew.BrewMessage.Speech;
import io.crosspatch.tetra.wire.brew.BrewMessage.Subscription;
import io.crosspatch.transport.MalformedException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Brew version 0: a class octet, a type octet, then packed little-endian fields. What a later version appends, such as
 * a talker's name, is passed over.
 */
public final class BrewFormat {
    public static final String SUBPROTOCOL = "brew";
    public static final int GRANTED = 0;
    public static final int NOT_GRANTED = 1;

    private static final int SUBSCRIBER_CLASS = 0xf0;
    private static final int CALL_CLASS = 0xf1;
    private static final int FRAME_CLASS = 0xf2;
    private static final int ERROR_CLASS = 0xf3;
    private static final int SERVICE_CLASS = 0xf4;

    private static final int GROUP_TRANSMISSION = 2;
    private static final int GROUP_IDLE = 3;
    private static final int SETUP = 4;
    private static final int ACCEPT = 5;
    private static final int REJECT = 6;
    private static final int ALERT = 7;
    private static final int CONNECT = 8;
    private static final int CONFIRM = 9;
    private static final int RELEASE = 10;
    private static final int SHORT_HEADER = 11;
    private static final int SIMPLEX_GRANTED = 12;
    private static final int SIMPLEX_IDLE = 13;

    private static final int SPEECH = 0;
    private static final int SHORT_BODY = 1;
    private static final int SHORT_REPORT = 2;
    private static final int DTMF = 3;

    private static final int NUMBER_OCTETS = 32;
    private static final int LONGEST_FIXED_PART = 72;
    private static final int SSI_BITS = 24;

    private BrewFormat() {}

    /** Empty for a sound message that means nothing to a gateway: DTMF, or a server's own JSON. */
    public static Optional<BrewMessage> read(byte[] octets) throws MalformedException {
        ByteBuffer in = ByteBuffer.wrap(octets).order(ByteOrder.LITTLE_ENDIAN);
        try {
            int kind = octet(in);
            int type = octet(in);
            return switch (kind) {
                case SUBSCRIBER_CLASS -> Optional.of(readSubscription(type, in));
                case CALL_CLASS -> Optional.of(readControl(type, readCall(in), in));
                case FRAME_CLASS -> type == DTMF ? Optional.empty() : Optional.of(readFrame(type, readCall(in), in));
                case ERROR_CLASS -> Optional.of(new Complaint(type != 0));
                case SERVICE_CLASS -> Optional.empty();
                default -> throw unknown(kind, type);
            };
        } catch (BufferUnderflowException e) {
            throw new MalformedException("the message is cut off after " + octets.length + " octets");
        }
    }

    public static byte[] write(BrewMessage message) {
        ByteBuffer out;
        if (message instanceof Subscription news) {
            out = start(
                    SUBSCRIBER_CLASS,
                    typeOf(news.change()),
                    Integer.BYTES * news.groups().size());
            Instant time = news.time();
            out.putInt(news.issi()).putLong(time.getEpochSecond()).putInt(time.getNano());
            news.groups().forEach(out::putInt);
        } else if (message instanceof Complaint complaint) {
            out = start(ERROR_CLASS, complaint.restricted() ? 1 : 0, 0);
        } else if (message instanceof Speech speech) {
            out = frame(SPEECH, speech, Byte.SIZE * BrewSpeech.OCTETS, BrewSpeech.write(speech));
        } else if (message instanceof ShortBody body) {
            out = frame(SHORT_BODY, body, body.bits(), body.octets());
        } else if (message instanceof ShortReport report) {
            out = frame(SHORT_REPORT, report, Byte.SIZE, new byte[1]);
        } else {
            out = writeControl((InCall) message);
        }
        byte[] octets = new byte[out.position()];
        out.get(0, octets);
        return octets;
    }

    private static Subscription readSubscription(int type, ByteBuffer in) throws MalformedException {
        Change change = Stream.of(Change.values())
                .filter(known -> typeOf(known) == type)
                .findFirst()
                .orElseThrow(() -> unknown(SUBSCRIBER_CLASS, type));
        int issi = ssi(in);
        // Nothing depends on the time, so one that is out of range is cut down rather than refused.
        Instant time = Instant.ofEpochSecond(
                in.getLong() & 0xffff_ffffL, Integer.remainderUnsigned(in.getInt(), 1_000_000_000));
        List<Integer> groups = new ArrayList<>();
        while (in.hasRemaining()) {
            groups.add(ssi(in));
        }
        return new Subscription(change, issi, time, groups);
    }

    private static InCall readControl(int type, UUID call, ByteBuffer in) throws MalformedException {
        return switch (type) {
            case GROUP_TRANSMISSION -> readTransmission(call, in);
            case GROUP_IDLE -> new End(Ending.GROUP_IDLE, call, reason(in));
            case REJECT -> new End(Ending.REJECT, call, reason(in));
            case RELEASE -> new End(Ending.RELEASE, call, reason(in));
            case SETUP -> new Setup(call, readCircuit(in));
            case ACCEPT -> new Accept(call);
            case ALERT -> new Alert(call);
            case CONNECT -> new Connect(call, readCircuit(in));
            case CONFIRM -> new Confirm(call, octet(in));
            case SIMPLEX_GRANTED -> new Simplex(call, octet(in) == GRANTED);
            case SIMPLEX_IDLE -> new Simplex(call, false);
            case SHORT_HEADER -> new ShortHeader(call, ssi(in), ssi(in));
            default -> throw unknown(CALL_CLASS, type);
        };
    }

    private static ByteBuffer writeControl(InCall message) {
        if (message instanceof GroupTransmission talk) {
            return control(GROUP_TRANSMISSION, talk)
                    .putInt(talk.source())
                    .putInt(talk.group())
                    .put(octets(talk.priority(), 0))
                    .putShort((short) talk.service());
        } else if (message instanceof End end) {
            int type = switch (end.ending()) {
                case GROUP_IDLE -> GROUP_IDLE;
                case REJECT -> REJECT;
                case RELEASE -> RELEASE;
            };
            return control(type, end).put(octets(end.reason().code()));
        } else if (message instanceof Setup setup) {
            return writeCircuit(control(SETUP, setup), setup.circuit());
        } else if (message instanceof Connect connect) {
            return writeCircuit(control(CONNECT, connect), connect.circuit());
        } else if (message instanceof Confirm confirm) {
            // The 0 after each grant is the air interface's permission to ask for the floor.
            return control(CONFIRM, confirm).put(octets(confirm.grant(), 0));
        } else if (message instanceof Simplex floor) {
            return floor.talking()
                    ? control(SIMPLEX_GRANTED, floor).put(octets(GRANTED, 0))
                    : control(SIMPLEX_IDLE, floor).put(octets(NOT_GRANTED, 0));
        } else if (message instanceof ShortHeader header) {
            return control(SHORT_HEADER, header)
                    .putInt(header.source())
                    .putInt(header.destination())
                    .put(new byte[NUMBER_OCTETS]);
        }
        return control(message instanceof Accept ? ACCEPT : ALERT, message);
    }

    private static GroupTransmission readTransmission(UUID call, ByteBuffer in) {
        int source = ssi(in);
        int group = ssi(in);
        int priority = priority(in);
        in.get(); // access
        return new GroupTransmission(call, source, group, priority, Short.toUnsignedInt(in.getShort()));
    }

    private static Circuit readCircuit(ByteBuffer in) {
        int source = ssi(in);
        int destination = ssi(in);
        in.get(new byte[NUMBER_OCTETS]);
        int priority = priority(in);
        int service = octet(in);
        int mode = octet(in);
        boolean duplex = octet(in) != 0;
        boolean hook = octet(in) != 0;
        int communication = octet(in);
        return new Circuit(
                source, destination, priority, service == 0 && mode == 0 && communication == 0, duplex, hook);
    }

    /** After the hook method come communication, grant, permission, time-out, ownership and queued, all 0. */
    private static ByteBuffer writeCircuit(ByteBuffer out, Circuit circuit) {
        return out.putInt(circuit.source())
                .putInt(circuit.destination())
                .put(new byte[NUMBER_OCTETS])
                .put(octets(
                        circuit.priority(),
                        0,
                        circuit.speech() ? 0 : 1,
                        circuit.duplex() ? 1 : 0,
                        circuit.hook() ? 1 : 0))
                .put(new byte[6]);
    }

    private static InCall readFrame(int type, UUID call, ByteBuffer in) throws MalformedException {
        int bits = Short.toUnsignedInt(in.getShort());
        byte[] data = new byte[in.remaining()];
        in.get(data);
        return switch (type) {
            case SPEECH -> BrewSpeech.read(call, data);
            case SHORT_BODY -> new ShortBody(call, bits, data);
            case SHORT_REPORT -> new ShortReport(call);
            default -> throw unknown(FRAME_CLASS, type);
        };
    }

    private static ByteBuffer frame(int type, InCall message, int bits, byte[] data) {
        return putCall(start(FRAME_CLASS, type, data.length), message)
                .putShort((short) bits)
                .put(data);
    }

    private static ByteBuffer control(int type, InCall message) {
        return putCall(start(CALL_CLASS, type, 0), message);
    }

    private static ByteBuffer start(int kind, int type, int variableOctets) {
        return ByteBuffer.allocate(LONGEST_FIXED_PART + variableOctets)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(octets(kind, type));
    }

    /** A UUID alone is in network order. */
    private static UUID readCall(ByteBuffer in) {
        return new UUID(Long.reverseBytes(in.getLong()), Long.reverseBytes(in.getLong()));
    }

    private static ByteBuffer putCall(ByteBuffer out, InCall message) {
        return out.putLong(Long.reverseBytes(message.call().getMostSignificantBits()))
                .putLong(Long.reverseBytes(message.call().getLeastSignificantBits()));
    }

    /** One that is too wide names nobody, so that its speech is still heard. */
    private static int ssi(ByteBuffer in) {
        int ssi = in.getInt();
        return ssi >>> SSI_BITS == 0 ? ssi : 0;
    }

    /** One that is too high is undefined, and no emergency. */
    private static int priority(ByteBuffer in) {
        int priority = octet(in);
        return priority <= IsiPdu.EMERGENCY_PRIORITY ? priority : 0;
    }

    private static Reason reason(ByteBuffer in) {
        int code = octet(in);
        return code < 32 ? new Reason(code) : Reason.UNKNOWN;
    }

    private static int typeOf(Change change) {
        return switch (change) {
            case DEREGISTER -> 0;
            case REGISTER -> 1;
            case REREGISTER -> 2;
            case AFFILIATE -> 8;
            case DEAFFILIATE -> 9;
        };
    }

    private static int octet(ByteBuffer in) {
        return Byte.toUnsignedInt(in.get());
    }

    private static byte[] octets(int... values) {
        byte[] octets = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            octets[i] = (byte) values[i];
        }
        return octets;
    }

    private static MalformedException unknown(int kind, int type) {
        return new MalformedException("class " + Integer.toHexString(kind) + ", type " + type + " is not known");
    }
}
