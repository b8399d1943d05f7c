/**
 * Takes the bytes of an MSH, VTK, Medit, UNV, Abaqus, STL or .pos file, and gives a mesh file's
 * contents or a field with its cells. It needs no native library.
 */
@NullMarked
package org.qtdg.reader;

import org.jspecify.annotations.NullMarked;
