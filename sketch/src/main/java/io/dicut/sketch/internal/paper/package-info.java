/**
 * The algorithms of Santhoshini Velusamy, "Near-optimal streaming approximation for Max-DICUT in
 * sublinear space using two passes". Not public API.
 *
 * <p>Algorithm 1 is {@code DegreeReduction}, 2 is {@code ThreePass}, 3 is {@code TwoPass} and 4 is
 * {@code PaperMethod}. The page {@code docs/paper.md} maps every step and lists the departures.
 */
@NullMarked
package io.dicut.sketch.internal.paper;

import org.jspecify.annotations.NullMarked;
