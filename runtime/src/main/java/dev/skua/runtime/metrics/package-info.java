/** What a pool tells of itself: its counts, its Micrometer meters and its warnings. */
@NullMarked
package dev.skua.runtime.metrics;

import org.jspecify.annotations.NullMarked;
