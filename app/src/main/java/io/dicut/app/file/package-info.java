/**
 * Reads graph files. {@link io.dicut.app.file.GraphFile} settles a file's layout from its first
 * lines; after that, chunks of whole records can be parsed on any thread.
 */
@NullMarked
package io.dicut.app.file;

import org.jspecify.annotations.NullMarked;
