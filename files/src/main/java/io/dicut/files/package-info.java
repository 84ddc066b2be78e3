/** Graph files as sources of edges. */
@NullMarked
package io.dicut.files;

import org.jspecify.annotations.NullMarked;
