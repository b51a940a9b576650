/** The search of the imputation models' residuals for bends, products and variances. Internal. */
@NullMarked
package io.fregmice.impute.learn;

import org.jspecify.annotations.NullMarked;
