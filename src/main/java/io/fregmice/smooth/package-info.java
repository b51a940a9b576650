/** Makes spline bases, their penalties, and principal components. This package is internal. */
@NullMarked
package io.fregmice.smooth;

import org.jspecify.annotations.NullMarked;
