/**
 * A problem as the user states it, before it meets a mesh. It takes parsed expressions, and gives
 * the unknowns of a case with their equations, and the law of each condition.
 */
@NullMarked
package org.qtdg.model;

import org.jspecify.annotations.NullMarked;
