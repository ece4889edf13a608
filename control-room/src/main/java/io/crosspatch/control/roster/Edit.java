package io.crosspatch.control.roster;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Changes that are made together, or not at all. */
final class Edit {
    static final class Of<T extends Listed> {
        final List<T> added = new ArrayList<>();
        final Map<Long, T> changed = new LinkedHashMap<>();
        final List<T> removed = new ArrayList<>();

        void change(T entry) {
            changed.put(entry.id(), entry);
        }

        int size() {
            return added.size() + changed.size() + removed.size();
        }

        Shelf<T> applyTo(Shelf<T> shelf) {
            List<T> put = new ArrayList<>(added);
            put.addAll(changed.values());
            return shelf.with(put, removed);
        }
    }

    final Of<Member> members = new Of<>();
    final Of<Talkgroup> groups = new Of<>();

    int size() {
        return members.size() + groups.size();
    }
}
