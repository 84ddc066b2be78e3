/** Results and progress as people read them. */
@NullMarked
package io.dicut.app.report;

import org.jspecify.annotations.NullMarked;
