/**
 * Expressions: parsed, differentiated, evaluated on arrays of points, and expanded in Taylor
 * series.
 */
@NullMarked
package org.qtdg.expr;

import org.jspecify.annotations.NullMarked;
