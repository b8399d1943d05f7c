/**
 * Cells, faces and groups. It takes filled tables of cells and faces, and gives views of them,
 * their quadrature rules and the cells at a point. Only this package and those below it know
 * shapes: to the method, a cell is a set of quadrature points and a list of faces.
 */
@NullMarked
package org.qtdg.mesh;

import org.jspecify.annotations.NullMarked;
