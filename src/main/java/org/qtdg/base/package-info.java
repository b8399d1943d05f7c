/** What every layer shares: mistakes and warnings, text, threads and progress. */
@NullMarked
package org.qtdg.base;

import org.jspecify.annotations.NullMarked;
