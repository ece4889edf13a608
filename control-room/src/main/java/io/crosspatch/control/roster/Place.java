package io.crosspatch.control.roster;

/**
 * Where an entry sorts. A large roster's entries are scattered over the heap, and these are made side by side, so they
 * sort much faster.
 *
 * @param index where the entry is before the sort
 */
record Place(String key, long id, int index) implements Comparable<Place> {

    /** Each run of digits is led by its length, so Engine 2 comes before Engine 10. */
    static Place of(String alias, long id, int index) {
        StringBuilder key = new StringBuilder(alias.length() + 4);
        int at = 0;
        while (at < alias.length()) {
            int digits = digitsFrom(alias, at);
            if (digits > 0) {
                key.append('0').append((char) digits);
            }
            int end = at + Math.max(1, digits);
            key.append(alias, at, end);
            at = end;
        }
        return new Place(key.toString(), id, index);
    }

    @Override
    public int compareTo(Place other) {
        int order = key.compareTo(other.key);
        return order != 0 ? order : Long.compare(id, other.id);
    }

    private static int digitsFrom(String text, int start) {
        int end = start;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end - start;
    }
}
