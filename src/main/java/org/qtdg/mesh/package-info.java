/**
 * Cells, faces, groups and quadrature. This is the only package that knows shapes: to the rest, a
 * cell is a set of quadrature points and a list of faces.
 */
@NullMarked
package org.qtdg.mesh;

import org.jspecify.annotations.NullMarked;
