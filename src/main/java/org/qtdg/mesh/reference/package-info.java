/**
 * Reference elements. It takes a shape and an order, and gives nodes, shape functions and
 * quadrature rules.
 */
@NullMarked
package org.qtdg.mesh.reference;

import org.jspecify.annotations.NullMarked;
