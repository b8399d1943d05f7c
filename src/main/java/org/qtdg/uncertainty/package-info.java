/**
 * How far the results can be trusted. It takes a solution, its measurements, its error estimate and
 * a companion solution of another degree, and gives an error bar for each figure and the warnings
 * on the result.
 */
@NullMarked
package org.qtdg.uncertainty;

import org.jspecify.annotations.NullMarked;
