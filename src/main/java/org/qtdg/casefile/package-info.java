/** From a TOML case file, and overrides of its keys, to typed settings. */
@NullMarked
package org.qtdg.casefile;

import org.jspecify.annotations.NullMarked;
