/* Graphviz itself says what a colour's name means. It has no public function for layers, so those
 * follow its manual, and the tests compare them with its pictures. */
#include "viz/graphviz/visible.h"

#include "support/allocate.h"
#include "viz/graphviz/child.h"
#include "viz/graphviz/context.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_LAYERS = 1024, RGB_DIGITS = 6 };

static const char *get_or(void *object, const char *attribute, const char *usual)
{
    const char *value = graphviz_get(object, attribute);
    return *value ? value : usual;
}

/* Copies the next word into `word`, and moves on. False if there is none. */
static bool next_word(const char **at, const char *separators, Text *word)
{
    *at += strspn(*at, separators);
    size_t length = strcspn(*at, separators);
    text_clear(word);
    text_append(word, *at, length);
    *at += length;
    return length > 0;
}

/* -1 if there is no such layer. */
static long layer_number(const Visibility *visibility, const Text *name, long all)
{
    if (strcmp(name->data, "all") == 0)
        return all;
    if (strspn(name->data, "0123456789") == name->length)
        return strtol(name->data, NULL, 10);
    const json_t *number = json_object_get(visibility->layers, name->data);
    return number ? (long)json_integer_value(number) : -1;
}

/* A range is one layer, or the first and the last. */
static bool range_has(const Visibility *visibility, const char *range, long layer)
{
    const char *separators = get_or(visibility->graph, "layersep", ":\t ");
    Text first = {0}, last = {0};
    bool has = next_word(&range, separators, &first);
    if (has && next_word(&range, separators, &last)) {
        long a = layer_number(visibility, &first, 0);
        long b = layer_number(visibility, &last, visibility->layer_count);
        has = (a <= layer && layer <= b) || (b <= layer && layer <= a);
    } else if (has) {
        has = layer_number(visibility, &first, layer) == layer;
    }
    text_free(&first);
    text_free(&last);
    return has;
}

static bool ranges_have(const Visibility *visibility, const char *ranges, long layer)
{
    const char *separators = get_or(visibility->graph, "layerlistsep", ",");
    Text range = {0};
    bool has = false;
    while (!has && next_word(&ranges, separators, &range))
        has = range_has(visibility, range.data, layer);
    text_free(&range);
    return has;
}

static void read_layers(Visibility *visibility)
{
    const char *names = graphviz_get(visibility->graph, "layers");
    Text name = {0};
    while (next_word(&names, get_or(visibility->graph, "layersep", ":\t "), &name)) {
        if (++visibility->layer_count > MOST_LAYERS)
            child_fail("the limit is %d layers", MOST_LAYERS);
        if (!json_object_get(visibility->layers, name.data))
            json_object_set_new_nocheck(visibility->layers, name.data,
                                        json_integer(visibility->layer_count));
    }
    text_free(&name);
}

static void select_layers(Visibility *visibility)
{
    const char *selection = get_or(visibility->graph, "layerselect", "all");
    bool any = false;
    visibility->printed = NEW(bool, visibility->layer_count + 1);
    for (uint32_t layer = 1; layer <= visibility->layer_count; layer++)
        any |= visibility->printed[layer] = ranges_have(visibility, selection, layer);
    if (any)
        return;
    agerr(AGWARN, "layerselect=\"%.60s\" names no layer, and is ignored\n", selection);
    for (uint32_t layer = 1; layer <= visibility->layer_count; layer++)
        visibility->printed[layer] = true;
}

Visibility visibility_new(Agraph_t *graph)
{
    Visibility visibility = {
        .graph = graph, .layers = json_build("{}"), .colours = json_build("{}")};
    read_layers(&visibility);
    if (visibility.layer_count > 1)
        select_layers(&visibility);
    return visibility;
}

void visibility_free(Visibility *visibility)
{
    json_decref(visibility->layers);
    json_decref(visibility->colours);
    release(visibility->printed);
}

static bool allows_layer(const Visibility *visibility, void *object, long layer)
{
    return ranges_have(visibility, get_or(object, "layer", "all"), layer);
}

/* An edge that names no layer is in those of its ends, and such a node is in those of its edges. */
static bool is_in_layer(const Visibility *visibility, void *object, long layer)
{
    if (*graphviz_get(object, "layer"))
        return allows_layer(visibility, object, layer);
    if (agobjkind(object) != AGNODE) {
        Agedge_t *edge = object;
        return allows_layer(visibility, agtail(edge), layer) ||
               allows_layer(visibility, aghead(edge), layer);
    }
    Agedge_t *edge = agfstedge(visibility->graph, object);
    bool found = edge == NULL;
    for (; edge && !found; edge = agnxtedge(visibility->graph, edge, object))
        found = allows_layer(visibility, edge, layer);
    return found;
}

/* What follows the style's name, such as "(2)" or "", or NULL if the object lacks that style. */
static const char *find_style(void *object, const char *name)
{
    for (const char *at = graphviz_get(object, "style"); *at;) {
        at += strspn(at, ", \t\n");
        size_t length = strcspn(at, ", \t\n(");
        if (length == strlen(name) && strncmp(at, name, length) == 0)
            return at + length;
        at += strcspn(at, ", \t\n");
    }
    return NULL;
}

bool is_drawn(Visibility *visibility, void *object)
{
    bool printed = !visibility->printed;
    for (uint32_t layer = 1; !printed && layer <= visibility->layer_count; layer++)
        printed = visibility->printed[layer] && is_in_layer(visibility, object, layer);
    return printed && !find_style(object, "invis") && !find_style(object, "invisible");
}

/* Has Graphviz draw a box in the colour, and returns the first "#rrggbb" or "#rrggbbaa" in it. */
static json_t *ask_for_colour(const char *name)
{
    Agraph_t *graph = agopen("G", Agundirected, NULL);
    Agnode_t *node = agnode(graph, "N", 1);
    graphviz_set(node, "label", "");
    graphviz_set(node, "color", name);
    const char *code = graphviz_annotate(graph) ? strchr(graphviz_get(node, "_draw_"), '#') : NULL;
    json_t *colour = code ? json_stringn_nocheck(code + 1, strcspn(code + 1, " "))
                          : json_string_nocheck("000000");
    agclose(graph);
    return colour;
}

/* "rrggbb" or "rrggbbaa". The names of a numbered scheme are all of strong colours. */
static const char *resolve_colour(Visibility *visibility, const char *name)
{
    if (strspn(name, "0123456789") == strlen(name))
        return "000000";
    if (strcasecmp(name, "none") == 0 || strcasecmp(name, "invis") == 0)
        name = "transparent";
    if (!json_object_get(visibility->colours, name))
        json_object_set_new_nocheck(visibility->colours, name, ask_for_colour(name));
    const char *code = json_string_value(json_object_get(visibility->colours, name));
    if (!code)
        memory_exhausted();
    return code;
}

static bool is_clear(const char *code)
{
    return strlen(code) > RGB_DIGITS && strcmp(code + RGB_DIGITS, "00") == 0;
}

/* A list such as "red;0.3:blue" shows if one of its colours does. */
static bool colours_show(Visibility *visibility, const char *list)
{
    const char *background = get_or(visibility->graph, "bgcolor", "white");
    const char *paper = strchr(background, ':') ? "" : resolve_colour(visibility, background);
    Text name = {0};
    bool shows = false;
    while (next_word(&list, ":", &name)) {
        name.data[strcspn(name.data, ";")] = '\0';
        const char *code = resolve_colour(visibility, name.data);
        shows |= !is_clear(code) && (is_clear(paper) || strncmp(code, paper, RGB_DIGITS) != 0);
    }
    text_free(&name);
    return shows;
}

static bool is_zero_or_less(const char *number)
{
    char *end = NULL;
    return strtod(number, &end) <= 0 && end > number;
}

static bool has_pen(void *object)
{
    const char *width = graphviz_get(object, "penwidth");
    const char *old_width = find_style(object, "setlinewidth");
    return !is_zero_or_less(*width || !old_width ? width : old_width + (*old_width == '('));
}

bool shape_shows(Visibility *visibility, void *object)
{
    const char *colour = get_or(object, "color", "black"), *shape = graphviz_get(object, "shape");
    bool outlined = colours_show(visibility, colour) && has_pen(object);
    if (agobjkind(object) != AGNODE)
        return outlined;
    bool bare = strcmp(shape, "none") == 0 || strncmp(shape, "plain", strlen("plain")) == 0;
    bool filled = strcmp(shape, "point") == 0 || find_style(object, "filled");
    return (outlined && !bare) ||
           (filled && colours_show(visibility, get_or(object, "fillcolor", colour)));
}

bool label_shows(Visibility *visibility, void *object, const char *attribute)
{
    const char *colour = get_or(object, "fontcolor", "black");
    if (strcmp(attribute, "headlabel") == 0 || strcmp(attribute, "taillabel") == 0)
        colour = get_or(object, "labelfontcolor", colour);
    /* An HTML label has colours of its own. */
    const char *label = graphviz_get(object, attribute);
    return (*label && aghtmlstr((char *)label)) || colours_show(visibility, colour);
}
