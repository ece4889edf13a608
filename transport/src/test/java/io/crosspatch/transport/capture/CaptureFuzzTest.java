package io.crosspatch.transport.capture;

import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import io.crosspatch.transport.MalformedException;
import java.util.List;

class CaptureFuzzTest extends FuzzSuite {

    CaptureFuzzTest() {
        super(MalformedException.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {
        return List.of(octets("capture", CaptureReaderTest::read).seeds(CaptureReaderTest.soundFiles()));
    }
}
