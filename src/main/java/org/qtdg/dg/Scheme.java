package org.qtdg.dg;

/** The interior-penalty variants, which differ in the sign epsilon of the term [u] . {K grad v}. */
public enum Scheme {
  SIPG(-1),
  IIPG(0),
  NIPG(1);

  final int epsilon;

  Scheme(int epsilon) {
    this.epsilon = epsilon;
  }
}
