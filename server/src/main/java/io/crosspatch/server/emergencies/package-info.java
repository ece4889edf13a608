/** The emergency desk in the gateway, and its API. */
@NullMarked
package io.crosspatch.server.emergencies;

import org.jspecify.annotations.NullMarked;
