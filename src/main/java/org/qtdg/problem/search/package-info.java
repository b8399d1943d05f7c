/**
 * Adaptive quadrature. It takes a problem whose data may have jumps or narrow peaks, and gives
 * composite rules that integrate them.
 */
@NullMarked
package org.qtdg.problem.search;

import org.jspecify.annotations.NullMarked;
