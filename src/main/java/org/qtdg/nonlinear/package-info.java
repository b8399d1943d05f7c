/**
 * The iteration for a problem that depends on u: Newton's method for sources and fluxes, and
 * accelerated Picard iteration for K and interfaces. It takes a problem and a way to solve its
 * linearisations, and gives how the iteration ended.
 */
@NullMarked
package org.qtdg.nonlinear;

import org.jspecify.annotations.NullMarked;
