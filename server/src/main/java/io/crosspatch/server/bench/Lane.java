package io.crosspatch.server.bench;

/** One patch of two groups, which carries one over at a time. Either end may talk. */
record Lane(String name, End first, End second) {
    Direction direction() {
        return new Direction(first.kind(), second.kind());
    }

    Lane reversed() {
        return new Lane(name, second, first);
    }

    boolean isInCall() {
        return first.line().isCallUp() && second.line().isCallUp();
    }

    /** Whether an over from the first end would have to set up a call on both. */
    boolean needsCall() {
        return !first.line().isCallUp() && !second.line().isCallUp();
    }

    boolean isJoined() {
        return first.joined().getAsBoolean() && second.joined().getAsBoolean();
    }

    /** A station keeps its patch's call up, and a phone that left it would not be invited back. */
    boolean canBeCleared() {
        return first.hasFloorControl() && second.hasFloorControl();
    }

    void hangUp() {
        if (canBeCleared()) {
            first.line().hangUp();
            second.line().hangUp();
        }
    }
}
