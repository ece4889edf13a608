/** The live board: every system and patch as it stands. */
@NullMarked
package io.crosspatch.control.board;

import org.jspecify.annotations.NullMarked;
