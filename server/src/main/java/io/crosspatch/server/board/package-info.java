/** The live board, its event stream, and the ending of talkers and calls. */
@NullMarked
package io.crosspatch.server.board;

import org.jspecify.annotations.NullMarked;
