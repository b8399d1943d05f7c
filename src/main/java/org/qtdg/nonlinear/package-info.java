/**
 * The iteration for a problem that depends on u: Newton's method, with accelerated Picard steps for
 * K while they are quick, and pseudo-time where it fails. It takes a problem and a way to solve its
 * linearisations, and gives how the iteration ended.
 */
@NullMarked
package org.qtdg.nonlinear;

import org.jspecify.annotations.NullMarked;
