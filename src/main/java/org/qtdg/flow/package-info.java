/**
 * A potential or Darcy flow. It takes the solved head, and gives its velocity as a field that the
 * expressions of later unknowns may use.
 */
@NullMarked
package org.qtdg.flow;

import org.jspecify.annotations.NullMarked;
