/** Internal. From YAML to validated settings. */
@NullMarked
package io.fregmice.job;

import org.jspecify.annotations.NullMarked;
