/**
 * The interior penalty method with upwinding. It takes a problem and a {@link org.qtdg.dg.Method},
 * and gives the {@link org.qtdg.dg.DiscreteOperator} and its {@link org.qtdg.dg.Load}s. From the
 * unknowns it makes the {@link org.qtdg.dg.Solution}, with its fluxes and residuals.
 */
@NullMarked
package org.qtdg.dg;

import org.jspecify.annotations.NullMarked;
