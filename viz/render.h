/* Hands a drawing to the writer of a format. */
#ifndef COVERUP_VIZ_RENDER_H
#define COVERUP_VIZ_RENDER_H

#include "support/error.h"
#include "viz/drawing/drawing.h"
#include "viz/format.h"

/* Appends the file's bytes. Only PNG and PDF need Graphviz, and can fail. DOT is only for the
 * drawings that drawing_as_dot takes. */
bool render(const Drawing *drawing, Format format, Text *bytes, Error *error);

#endif
