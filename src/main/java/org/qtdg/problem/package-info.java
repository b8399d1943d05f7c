/**
 * It takes a model and a mesh, and gives a problem: a material for each cell, and a condition for
 * each boundary or interface face.
 */
@NullMarked
package org.qtdg.problem;

import org.jspecify.annotations.NullMarked;
