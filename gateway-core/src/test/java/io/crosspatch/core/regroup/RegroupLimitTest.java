package io.crosspatch.core.regroup;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.identity.Identity;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RegroupLimitTest {
    private final RegroupBook book = new RegroupBook(List.of());

    @Test
    void theRegroupAfterAThousandWaitsForOneToEnd() {
        for (int number = 1; number <= 1_000; number++) {
            regroup(number);
        }
        assertThatThrownBy(() -> regroup(1_001)).hasMessageContaining("1000 regroups, which is the limit");

        book.release("regroup1");
        regroup(1_001);
    }

    private void regroup(int number) {
        Set<Identity> users = Set.of(new Identity("test", "a" + number), new Identity("test", "b" + number));
        book.book("regroup" + number, new RegroupBook.Parts(Set.of(), Set.of(), users));
    }
}
