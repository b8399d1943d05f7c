/**
 * Takes the text of a formula, and gives an {@link org.qtdg.expr.Expr}, which can be
 * differentiated. A {@link org.qtdg.expr.Program} gives its values, Taylor series and bounds.
 */
@NullMarked
package org.qtdg.expr;

import org.jspecify.annotations.NullMarked;
