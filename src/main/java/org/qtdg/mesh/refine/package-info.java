/**
 * Refinement and agglomeration. It takes a mesh, and gives a finer one with hanging nodes or a
 * coarser one of polytopes.
 */
@NullMarked
package org.qtdg.mesh.refine;

import org.jspecify.annotations.NullMarked;
