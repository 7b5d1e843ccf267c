/** How long a cell is measured, and whether it is measured again. {@code RunControl} has the whole policy. */
@NullMarked
package dev.skua.live.control;

import org.jspecify.annotations.NullMarked;
