/** Reads Protobuf by a schema that is known only at run time. Not public API. */
@NullMarked
package io.dicut.serdes.internal.protobuf;

import org.jspecify.annotations.NullMarked;
