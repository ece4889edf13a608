/** Patches and regroups made in service, as they are asked for and stored. */
@NullMarked
package io.crosspatch.control.patches;

import org.jspecify.annotations.NullMarked;
