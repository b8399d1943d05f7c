/**
 * Takes a table as people save it, in text or in a workbook, and gives its named columns of
 * numbers, with an account of the rows that were left out.
 */
@NullMarked
package org.qtdg.data.table;

import org.jspecify.annotations.NullMarked;
