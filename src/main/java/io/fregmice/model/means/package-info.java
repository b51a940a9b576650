/**
 * Internal. Mean responses, averaged over a completed cohort with one variable set for everyone.
 */
@NullMarked
package io.fregmice.model.means;

import org.jspecify.annotations.NullMarked;
