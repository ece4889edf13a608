/** The benchmark: load on a real gateway over loopback, measured from outside. */
@NullMarked
package io.crosspatch.server.bench;

import org.jspecify.annotations.NullMarked;
