/** The roster's API, and its place in the gateway's life. */
@NullMarked
package io.crosspatch.server.roster;

import org.jspecify.annotations.NullMarked;
