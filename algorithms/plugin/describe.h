/* In the child: opens a plug-in and checks what it declares. */
#ifndef COVERUP_PLUGIN_DESCRIBE_H
#define COVERUP_PLUGIN_DESCRIBE_H

#include "algorithms/plugin/protocol.h"

/* Fills a zeroed description. NULL if that is a refusal. `path` has a slash in it. */
const CoverupPlugin *describe_plugin(const char *path, const Setup *setup,
                                     Description *description);

/* The bytes in one value of the type, or 0 if it is no type. */
size_t type_size(CoverupType type);

#endif
