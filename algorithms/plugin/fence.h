/* In the child: turns a plug-in's commonest slips into faults with a name. It is no sandbox. */
#ifndef COVERUP_PLUGIN_FENCE_H
#define COVERUP_PLUGIN_FENCE_H

#include <stddef.h>

/* Drops what the child inherited but the two descriptors, and returns where the channel now is.
 * All that it prints goes to `output`. It will not outlive its parent by more than a second. */
int fence_process(int channel, int output);

/* A zeroed buffer. Touching the bytes after it ends the child with CHILD_OVERRAN. */
char *fence_buffer(size_t size);

/* From now on a write to a static variable of the library that holds `symbol` ends the child with
 * CHILD_WROTE_STATIC. Only on Linux. */
void fence_statics(const void *symbol);

#endif
