/** Who changed what. */
@NullMarked
package io.crosspatch.control.audit;

import org.jspecify.annotations.NullMarked;
