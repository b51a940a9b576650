/** Runs tasks on Spark, and reads the tables that need it. This package is internal. */
@NullMarked
package io.fregmice.spark;

import org.jspecify.annotations.NullMarked;
