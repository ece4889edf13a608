package io.crosspatch.control.roster;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.roster.lists.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Entries in the order of their aliases. It never changes, so a search takes no lock. */
record Shelf<T extends Listed>(List<T> entries) {
    static <T extends Listed> Shelf<T> of(Collection<T> entries) {
        return new Shelf<T>(List.of()).with(entries, List.of());
    }

    /** What is there already is in order, which makes the sort little more than a merge. */
    Shelf<T> with(Collection<T> put, Collection<T> removed) {
        if (put.isEmpty() && removed.isEmpty()) {
            return this;
        }
        List<T> all = new ArrayList<>(entries);
        if (!all.isEmpty()) {
            Set<Long> gone = new HashSet<>();
            put.forEach(entry -> gone.add(entry.id()));
            removed.forEach(entry -> gone.add(entry.id()));
            all.removeIf(entry -> gone.contains(entry.id()));
        }
        all.addAll(put);
        Place[] places = new Place[all.size()];
        Arrays.setAll(places, i -> Place.of(all.get(i).folded(), all.get(i).id(), i));
        Arrays.sort(places);
        return new Shelf<>(
                Arrays.stream(places).map(place -> all.get(place.index())).toList());
    }

    Optional<T> find(String id) {
        long wanted = id.matches("-?\\d{1,18}") ? Long.parseLong(id) : 0;
        return entries.stream().filter(entry -> entry.id() == wanted).findFirst();
    }

    long highestId() {
        return Math.max(0, entries.stream().mapToLong(Listed::id).max().orElse(0));
    }

    /** The entries that have every word of the query. */
    Page<T> search(Caller caller, @Nullable String query, @Nullable String system, Page.Request page) {
        String[] words = Cells.fold(Cells.clean(query == null ? "" : query)).split(" +", 0);
        List<T> found = new ArrayList<>();
        for (int i = indexAfter(page.after()); i < entries.size() && found.size() <= page.limit(); i++) {
            T entry = entries.get(i);
            if (hasAll(entry, words)
                    && (system == null || system.isEmpty() || entry.isOn(system))
                    && caller.sees(entry.owners())) {
                found.add(entry);
            }
        }
        return page.cut(found, entry -> entry.id() + ":" + entry.folded());
    }

    /** Every ID of a system shares the start of its address, so that matches only whole. */
    static boolean idMatches(String id, @Nullable String address, String word) {
        return id.toLowerCase(Locale.ROOT).contains(word) || word.equalsIgnoreCase(address);
    }

    private static boolean hasAll(Listed entry, String[] words) {
        for (String word : words) {
            if (!entry.folded().contains(word) && !entry.hasDetail(word)) {
                return false;
            }
        }
        return true;
    }

    private int indexAfter(@Nullable String cursor) {
        if (cursor == null) {
            return 0;
        }
        String[] parts = cursor.split(":", 2);
        if (parts.length < 2 || !parts[0].matches("-?\\d{1,18}")) {
            throw Refusal.invalid("'after' cannot be " + Cells.quote(cursor) + "; give the 'next' of the page before");
        }
        Place last = Place.of(parts[1], Long.parseLong(parts[0]), 0);
        int low = 0;
        int high = entries.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            T entry = entries.get(middle);
            if (Place.of(entry.folded(), entry.id(), middle).compareTo(last) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
