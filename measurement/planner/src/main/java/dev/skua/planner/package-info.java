/** The engine of {@code skua plan}, and its answers in words. All times are in seconds unless their names say otherwise. */
@NullMarked
package dev.skua.planner;

import org.jspecify.annotations.NullMarked;
