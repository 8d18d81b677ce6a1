/* A line such as `# -*- coding: cp1251 -*-`, as in Python. */
#ifndef COVERUP_LANG_CODING_H
#define COVERUP_LANG_CODING_H

#include "support/text.h"

/* Turns the bytes into UTF-8 if they are not that already, one of the first two lines names their
 * encoding, and the C library knows it. */
void apply_coding_line(Text *text);

#endif
