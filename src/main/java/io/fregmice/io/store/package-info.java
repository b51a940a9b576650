/**
 * Internal. Result folders: claiming one, saving finished work in it, and publishing results whole.
 */
@NullMarked
package io.fregmice.io.store;

import org.jspecify.annotations.NullMarked;
