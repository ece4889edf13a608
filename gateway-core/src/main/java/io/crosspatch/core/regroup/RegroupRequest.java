package io.crosspatch.core.regroup;

import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import java.util.List;

/**
 * Groups, users or both, to be joined in one conversation until it is torn down.
 *
 * @param name unique among regroups
 * @param patches whole patches, by name
 * @param owners whose it is, besides the owners of its parts
 */
public record RegroupRequest(String name, List<String> patches, List<Group> groups, List<Member> users, Owners owners) {
    /**
     * A group, which brings with it the patch that it is in.
     *
     * @param address as a leg's {@code group} in the configuration, or a stand-in for another technology's group; empty
     *     for a station
     * @param standing what to do if it is in no patch
     */
    public record Group(SystemId system, String address, Standing standing, boolean listensOnly) {
        public Group(SystemId system, String address, boolean listensOnly) {
            this(system, address, Standing.HOMED_ON_PEER, listensOnly);
        }
    }

    public enum Standing {
        /** Join it as a group of the peer's. */
        HOMED_ON_PEER,
        /** It is the regroup's own temporary group, which the peer controls. It must be in no patch. */
        TEMPORARY_ON_PEER,
        /** It is the regroup's own temporary group, which the gateway controls. It must be in no patch. */
        TEMPORARY_HERE,
        /** Leave it out: the requesting system joins it to the temporary group by itself. */
        LEFT_TO_PEER
    }

    /**
     * A user, who gets a private leg.
     *
     * @param identity on that system, or its stand-in for a user of another
     */
    public record Member(SystemId system, Identity identity, boolean listensOnly) {}

    public RegroupRequest(String name, List<Group> groups, List<Member> users) {
        this(name, List.of(), groups, users, Owners.EVERYONE);
    }

    public RegroupRequest {
        patches = List.copyOf(patches);
        groups = List.copyOf(groups);
        users = List.copyOf(users);
    }
}
