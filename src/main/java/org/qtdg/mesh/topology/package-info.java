/**
 * How cells meet. It takes the content of a mesh file, and gives a checked mesh whose faces are
 * paired. It also joins periodic and nonconforming faces.
 */
@NullMarked
package org.qtdg.mesh.topology;

import org.jspecify.annotations.NullMarked;
