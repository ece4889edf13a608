/** What every resource under /api/v1 shares: who is calling, and how a refusal is told. */
@NullMarked
package io.crosspatch.server.api;

import org.jspecify.annotations.NullMarked;
