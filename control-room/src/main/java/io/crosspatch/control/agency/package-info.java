/** Who is asking, and which agencies' things they may see and change. */
@NullMarked
package io.crosspatch.control.agency;

import org.jspecify.annotations.NullMarked;
