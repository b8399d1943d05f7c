/**
 * Takes a geometry or a foreign mesh with its meshing options, and gives the bytes of an MSH file.
 * Gmsh's C API runs in a child JVM, whose errors and omissions come back as messages.
 */
@NullMarked
package org.qtdg.gmsh;

import org.jspecify.annotations.NullMarked;
