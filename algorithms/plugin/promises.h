/* Holds a plug-in to the promises in coverup_plugin.h. */
#ifndef COVERUP_PLUGIN_PROMISES_H
#define COVERUP_PLUGIN_PROMISES_H

#include "algorithms/plugin/turn.h"

/* Takes a new turn twice, the second time in disguise, and accepts it only if the two agree. A
 * known one is tested again now and then. Fails as turn_take does. */
bool turn_take_tested(Plugin *plugin, Transition *transition, Error *error);

#endif
