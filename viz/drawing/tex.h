/* Text and numbers for pdflatex. A picture that is copied out needs no package for them. */
#ifndef COVERUP_DRAWING_TEX_H
#define COVERUP_DRAWING_TEX_H

#include "support/text.h"

#define TEX_OPENING                                                                                \
    "% Compile with pdflatex, or copy the tikzpicture into a document that loads tikz.\n"          \
    "\\documentclass[tikz,border=8pt]{standalone}\n"                                               \
    "\\usepackage{amssymb}\n"                                                                      \
    "\\begin{document}\n"
#define TEX_CLOSING "\\end{document}\n"

/* Appends printable words so that they stay text. A character that LaTeX's own fonts lack becomes
 * its number, as in [U+65E5]. */
void tex_add_words(Text *tex, const char *words);

/* With two decimals, whatever the locale. */
void tex_add_number(Text *tex, const char *before, double number, const char *after);

#endif
