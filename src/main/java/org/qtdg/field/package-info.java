/**
 * Takes expressions and the inputs that they use, such as u or data, and gives coefficients that
 * have values, Taylor series and bounds in each cell.
 */
@NullMarked
package org.qtdg.field;

import org.jspecify.annotations.NullMarked;
