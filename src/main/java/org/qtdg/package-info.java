/**
 * The library's entry point, {@link org.qtdg.Case}. This package and {@link org.qtdg.api} are the
 * API, with the types that their signatures name. The other packages are the implementation.
 */
@NullMarked
package org.qtdg;

import org.jspecify.annotations.NullMarked;
