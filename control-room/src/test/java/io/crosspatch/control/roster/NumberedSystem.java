package io.crosspatch.control.roster;

import io.crosspatch.control.roster.lists.RosterSystem;
import io.crosspatch.core.adapter.GroupPlan;
import io.crosspatch.core.adapter.Home;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.adapter.SystemPlan;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;

/** A technology whose addresses are a network's name, a dot and a number. */
record NumberedSystem(String network) implements SystemPlan<Object, GroupPlan> {
    static final String KIND = "numbered";

    static RosterSystem called(String name, String network, Owners owners) {
        return new RosterSystem(new SystemId(name, KIND), owners, new NumberedSystem(network));
    }

    @Override
    public GroupPlan readGroup(Section leg, Home home) {
        int number = leg.required(Setting.integer("group", 1, 1, 9_999));
        return () -> network + "." + number;
    }

    @Override
    public Setting<Identity> identitySetting(String key) {
        Setting<Integer> number = Setting.integer(key, 1, 1, 999_999);
        return new Setting<>(
                key,
                number.expected(),
                "1",
                text -> new Identity(KIND, network + "." + number.parser().apply(text)));
    }

    @Override
    public Naming naming() {
        return new Naming.None();
    }

    @Override
    public boolean isHomeOf(String address) {
        return address.startsWith(network);
    }

    @Override
    public String peerKey() {
        return network;
    }

    @Override
    public OpenSystem<Object, GroupPlan> open(Object thread) {
        throw new UnsupportedOperationException();
    }
}
