package io.crosspatch.control.desk;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;

/** What the gateway tells a console, beside the voice. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface Word {
    @JsonTypeName("ready")
    record Ready(boolean mayTalk) implements Word {}

    @JsonTypeName("granted")
    record Granted(long limitMs) implements Word {}

    @JsonTypeName("queued")
    record Queued(int position) implements Word {}

    /** The floor was denied or taken back. */
    @JsonTypeName("stopped")
    record Stopped(String reason) implements Word {}

    /** The last word, after which the connection closes. */
    @JsonTypeName("refused")
    record Refused(String reason) implements Word {}
}
