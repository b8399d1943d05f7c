/**
 * Services that all other packages use: errors and warnings with their place in the input, text
 * decoding and formatting, threads and MPI ranks, child processes and temporary files. It knows
 * nothing of meshes or equations.
 */
@NullMarked
package org.qtdg.base;

import org.jspecify.annotations.NullMarked;
