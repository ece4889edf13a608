/** A dispatcher's place on a patch: listening and talking. */
@NullMarked
package io.crosspatch.control.desk;

import org.jspecify.annotations.NullMarked;
