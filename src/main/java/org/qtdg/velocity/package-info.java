/**
 * It takes a problem and a degree, and gives the normal velocity on the faces: single-valued, zero
 * on walls, and balanced in every cell.
 */
@NullMarked
package org.qtdg.velocity;

import org.jspecify.annotations.NullMarked;
