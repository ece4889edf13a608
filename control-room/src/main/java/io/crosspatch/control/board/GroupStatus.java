package io.crosspatch.control.board;

import io.crosspatch.core.call.LegId;
import io.crosspatch.core.fault.Status;

/** Whether one of a patch's groups is registered or affiliated, on a system that is answering. */
public record GroupStatus(LegId leg, String patch, Status status) {}
