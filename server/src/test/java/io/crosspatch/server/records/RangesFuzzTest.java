package io.crosspatch.server.records;

import io.crosspatch.control.Refusal;
import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import java.util.List;

class RangesFuzzTest extends FuzzSuite {

    RangesFuzzTest() {
        super(Refusal.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {
        return List.of(text("http-range", header -> Ranges.of(new byte[100], header))
                .neverRefusing()
                .seeds("bytes=10-20", "bytes=-10", "bytes=99-"));
    }
}
