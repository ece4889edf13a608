/** A gateway in a process of its own, for the demo and the benchmark. */
@NullMarked
package io.crosspatch.server.launch;

import org.jspecify.annotations.NullMarked;
