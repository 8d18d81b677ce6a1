#include "confusion/report/headline.h"

#include "confusion/report/sentence.h"

#include <string.h>

/* A finding is cut no shorter than this, however much narrows it. */
enum { SHORTEST_FINDING = 60 };

/* Appends at most `room` bytes, and ends in "..." if that is not all. */
static void add_cut(Text *text, const char *words, size_t length, size_t room)
{
    if (length <= room) {
        text_append(text, words, length);
        return;
    }
    size_t end = room - strlen("..."), space = end;
    while (((unsigned char)words[end] & 0xc0) == 0x80)
        end--;
    while (space > room / 2 && words[space] != ' ')
        space--;
    text_append(text, words, words[space] == ' ' ? space : end);
    text_add(text, "...");
}

static void split_reason(const char *reason, size_t room, Text *headline, Text *details)
{
    size_t length = strcspn(reason, "\n");
    const char *stop = strstr(reason, ". ");

    if (stop && (size_t)(stop - reason) < length)
        length = (size_t)(stop - reason) + 1;
    add_cut(headline, reason, length, room);
    text_add(details, length > room ? reason : reason + length + strspn(reason + length, " \n"));
}

static void split_wording(const Wording *wording, size_t room, Text *headline, Text *details)
{
    const Text *finding = &wording->finding, *limits = &wording->limits;

    room -= strlen(".");
    if (finding->length + limits->length > room &&
        finding->length + wording->brief_limits.length > room)
        finding = &wording->brief;
    if (finding->length + limits->length > room)
        limits = &wording->brief_limits;

    size_t kept = finding->length < SHORTEST_FINDING ? finding->length : SHORTEST_FINDING;
    bool fits = kept + limits->length <= room;
    const char *narrowing = fits ? text_string(limits) : "; see the limits below";
    size_t left = room - strlen(narrowing);
    add_cut(headline, text_string(finding), finding->length, left);
    text_printf(headline, "%s%s", narrowing, finding->length > left && !*narrowing ? "" : ".");

    bool more = !fits || (limits != &wording->limits && wording->limits_say_more);
    if (finding->length > left || strcmp(text_string(finding), text_string(&wording->finding)) != 0)
        text_printf(details, "%s%s.", text_string(&wording->finding),
                    more ? text_string(&wording->limits) : "");
    else if (more)
        text_printf(details, "Note that %s.", text_string(&wording->limits) + strlen("; "));
    if (wording->remarks.length)
        text_printf(details, "%s%s", details->length ? "\n" : "", text_string(&wording->remarks));
}

static void split(const Report *report, Text *headline, Text *details)
{
    size_t room = HEADLINE_LENGTH - strlen(verdict_name(report->verdict)) - strlen(": ");
    Wording wording = {0};

    if (report_wording(report, &wording)) {
        split_wording(&wording, room, headline, details);
    } else {
        report_sentence(&wording.finding, report);
        split_reason(text_string(&wording.finding), room, headline, details);
    }
    wording_free(&wording);
}

void report_headline(Text *text, const Report *report)
{
    Text details = {0};

    split(report, text, &details);
    text_free(&details);
}

void report_details(Text *text, const Report *report)
{
    Text headline = {0}, details = {0};

    split(report, &headline, &details);
    text_add(text, text_string(&details));
    text_free(&headline);
    text_free(&details);
}
