/** Simulates cohorts like a finished run's, for the power of a study. Internal. */
@NullMarked
package io.fregmice.study.pilot;

import org.jspecify.annotations.NullMarked;
