/** The call log, recordings, plots and captures over HTTP, and their place in the gateway's life. */
@NullMarked
package io.crosspatch.server.records;

import org.jspecify.annotations.NullMarked;
