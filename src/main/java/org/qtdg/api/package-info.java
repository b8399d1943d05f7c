/**
 * What a program gets from qtdg, and what a plugin gives to it. A plugin is a jar that implements
 * {@link org.qtdg.api.MeshImporter}, {@link org.qtdg.api.LinearSolver} or {@link
 * org.qtdg.api.ResultWriter}, and lists its classes for {@link java.util.ServiceLoader}.
 */
@NullMarked
package org.qtdg.api;

import org.jspecify.annotations.NullMarked;
