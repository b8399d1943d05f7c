/**
 * The local spaces. Each is the polynomials of degree p whose monomial coefficients meet some
 * linear conditions C a = 0; one solution of C a = r carries the source.
 */
@NullMarked
package org.qtdg.space;

import org.jspecify.annotations.NullMarked;
