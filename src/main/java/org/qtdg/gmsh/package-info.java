/**
 * Everything that touches Gmsh: the MSH reader, the binding of its C API, and the meshing worker.
 */
@NullMarked
package org.qtdg.gmsh;

import org.jspecify.annotations.NullMarked;
