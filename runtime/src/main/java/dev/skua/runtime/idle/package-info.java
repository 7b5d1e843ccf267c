/** How workers go to rest and are woken, with no lost wake-up. */
@NullMarked
package dev.skua.runtime.idle;

import org.jspecify.annotations.NullMarked;
