/** Changes made in service: patches, regroups, and reloading the configuration. */
@NullMarked
package io.crosspatch.server.patches;

import org.jspecify.annotations.NullMarked;
