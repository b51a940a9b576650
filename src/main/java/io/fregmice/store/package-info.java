/**
 * Claims a result folder, saves finished work in it, and publishes results whole. This package is
 * internal.
 */
@NullMarked
package io.fregmice.store;

import org.jspecify.annotations.NullMarked;
