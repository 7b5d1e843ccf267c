/**
 * Reads traces. {@link dev.skua.workloads.files.TraceReader} picks a reader by the content. Each finds the cells of jobs,
 * tables with the help of {@code Selection}, and hands them to {@code Jobs}, which reads them through {@code Cells}.
 */
@NullMarked
package dev.skua.workloads.files;

import org.jspecify.annotations.NullMarked;
