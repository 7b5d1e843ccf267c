/** Reading the files that users bring. */
@NullMarked
package dev.skua.workloads.files;

import org.jspecify.annotations.NullMarked;
