/**
 * Geometry that belongs to no mesh. It takes points as {@code [axis][point]}, and gives quadrature
 * rules, local frames, embeddings in space and a search tree.
 */
@NullMarked
package org.qtdg.geometry;

import org.jspecify.annotations.NullMarked;
