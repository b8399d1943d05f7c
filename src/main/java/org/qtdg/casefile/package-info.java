/**
 * Takes a TOML case file and overrides of its keys, and gives typed settings, or all the errors
 * with their lines.
 */
@NullMarked
package org.qtdg.casefile;

import org.jspecify.annotations.NullMarked;
