/** Opens the files that users name: unpacks them, turns their bytes into text, and names those of the wrong kind. */
@NullMarked
package dev.skua.workloads.files;

import org.jspecify.annotations.NullMarked;
