/** The HTML report. {@link dev.skua.cli.report.Report} puts the results and their summary in a page, and {@code report.js} draws them. */
@NullMarked
package dev.skua.cli.report;

import org.jspecify.annotations.NullMarked;
