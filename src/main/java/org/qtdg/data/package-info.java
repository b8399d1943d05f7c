/**
 * Takes a file of a field or a table, and gives a function that expressions can use. It locates
 * points in the file's cells, and interpolates there.
 */
@NullMarked
package org.qtdg.data;

import org.jspecify.annotations.NullMarked;
