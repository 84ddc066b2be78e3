/** The commands. Their flags are public; these classes are not. */
@NullMarked
package io.dicut.app.cli;

import org.jspecify.annotations.NullMarked;
