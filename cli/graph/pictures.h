/* The pictures of `coverup graph` that are no confusion: timelines and coverings. */
#ifndef COVERUP_GRAPH_PICTURES_H
#define COVERUP_GRAPH_PICTURES_H

#include "cli/command.h"
#include "viz/timeline/timeline.h"

extern const Option option_timeline, option_loop, option_steps, option_runs, option_covering;
extern const Option option_width;

#define PICTURE_OPTIONS                                                                            \
    &option_timeline, &option_loop, &option_steps, &option_runs, &option_covering, &option_width

typedef struct {
    const Option *option; /* the one that chose the picture, or NULL if none did */
    const char *value;    /* of that option */
    const char *input, *plugin;
    TimelineView view;
} PictureRequest;

bool picture_request(PictureRequest *request, const Arguments *arguments, Error *error);

bool picture_needs_witness(const PictureRequest *request);

/* Checks what can be told from the report alone, and settles which steps are shown. */
bool picture_check(PictureRequest *request, const Report *report, Error *error);

/* If the picture needs the witness, the referee has accepted it. */
bool picture_draw(const PictureRequest *request, Report *report, Budget *budget, Drawing *drawing,
                  Error *error);

#endif
