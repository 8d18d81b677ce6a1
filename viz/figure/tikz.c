/* A figure as a LaTeX document that is meant to be edited: named styles, and a line for each
 * register and each process. */
#include "viz/figure/tikz.h"

#include "support/allocate.h"
#include "viz/drawing/tex.h"

/* Ten-point type is smaller than the layout's, so a unit of 50 points is drawn as 1.1 cm. */
#define POINTS_PER_UNIT 50.0
#define UNIT_IN_MM 11.0
#define LARGEST_IN_MM 2500.0 /* TeX cannot measure much more than twice this */
#define NARROWEST_CAPTION_IN_MM 100.0
#define LINE_IN_MM 4.3

static const char styles[] =
    "    outside/.style={register, dashed, black!65},\n"
    "    covered/.style={register, ultra thick, red!75!black, fill=red!10,\n"
    "                    font=\\bfseries\\boldmath},\n"
    "    edge/.style={semithick, >=latex},\n"
    "    process/.style={inner sep=2pt}]\n";

/* A letter and a number are set as in the paper. */
static void add_name(Text *tex, const char *name)
{
    if (name_is_plain(name))
        text_printf(tex, "$%c_{%s}$", name[0], name + 1);
    else
        tex_add_words(tex, name);
}

static void add_point(Text *tex, const char *before, const Canvas *canvas, Point point)
{
    Point placed = point_minus(point, canvas->bounds.low);
    text_add(tex, before);
    tex_add_number(tex, "(", placed.x / POINTS_PER_UNIT, ", ");
    tex_add_number(tex, "", placed.y / POINTS_PER_UNIT, ")");
}

static void add_registers(const Figure *figure, const Canvas *canvas, const Identifier *nodes,
                          Text *tex)
{
    bool *covered = figure_covered(figure);
    Text name = {0};
    text_add(tex, "  % Registers\n");
    for (uint32_t r = 0; r < figure->graph->registers; r++) {
        const char *style = figure->graph->in_set[r] ? "register" : "outside";
        text_printf(tex, "  \\node[%s] (%s)", covered[r] ? "covered" : style, nodes[r].text);
        add_point(tex, " at ", canvas, canvas->layout.boxes[r]);
        text_add(tex, " {");
        add_name(tex, name_of_register(figure, r, &name));
        text_add(tex, "};\n");
    }
    text_free(&name);
    release(covered);
}

/* A label is tied to its edge, so that it follows when a register is moved. */
static void add_processes(const Figure *figure, const Canvas *canvas, const Identifier *nodes,
                          Text *tex)
{
    static const char *const arrows[] = {
        [AT_FIRST_END] = ", <-", [AT_SECOND_END] = ", ->", [MIDWAY] = ""};
    Line *lines = canvas_lines(canvas, figure->graph);
    Text name = {0};
    text_add(tex, "  % Processes\n");
    for (size_t i = 0; i < figure->graph->edge_count; i++) {
        const Edge *edge = &figure->graph->edges[i];
        LabelPlace place = figure_label_place(figure, edge);
        text_printf(tex, "  \\draw[edge%s] (%s) ", arrows[place], nodes[edge->ends[0]].text);
        if (lines[i].curved) {
            add_point(tex, ".. controls ", canvas, lines[i].controls[0]);
            add_point(tex, " and ", canvas, lines[i].controls[1]);
        }
        text_printf(tex, "%s node[process, auto=%s", lines[i].curved ? " .." : "--",
                    lines[i].left ? "left" : "right");
        tex_add_number(tex, ", pos=", lines[i].shares[place], "] {");
        add_name(tex, name_of_process(figure, edge->process, &name));
        text_printf(tex, "} (%s);\n", nodes[edge->ends[1]].text);
    }
    text_free(&name);
    release(lines);
}

static double caption_width_in_mm(const Canvas *canvas, double to_mm)
{
    return fmax((canvas->bounds.high.x - canvas->bounds.low.x) * to_mm, NARROWEST_CAPTION_IN_MM);
}

/* TeX would crop each frame of a series to its own content. This leaves room for the longest
 * caption, with a line to spare, as TeX breaks the lines itself. */
static void add_canvas(const Canvas *canvas, double to_mm, Text *tex)
{
    Bounds box = canvas->bounds;
    box.low = point_minus(box.low, (Point){LABEL_GAP, LABEL_GAP});
    box.high = point_minus(box.high, (Point){-LABEL_GAP, -LABEL_GAP});
    if (canvas->caption.lines > 0) {
        double middle = (box.low.x + box.high.x) / 2;
        double half = (caption_width_in_mm(canvas, to_mm) / 2 + 2) / to_mm;
        box.low =
            (Point){middle - half, box.low.y - (canvas->caption.lines + 2) * LINE_IN_MM / to_mm};
        box.high.x = middle + half;
    }
    add_point(tex, "  % The canvas of all frames\n  \\useasboundingbox ", canvas, box.low);
    add_point(tex, " rectangle ", canvas, box.high);
    text_add(tex, ";\n");
}

static void add_caption(const Figure *figure, const Canvas *canvas, double to_mm, Text *tex)
{
    const Typesetter typesetter = {tex_add_words, add_name};
    const Bounds *bounds = &canvas->bounds;
    Text caption = {0};
    caption_write(figure, &typesetter, &caption);
    tex_add_number(tex, "  % Caption\n  \\node[below=4mm, align=flush center, text width=",
                   caption_width_in_mm(canvas, to_mm), "mm] at ");
    if (canvas->frames > 1)
        add_point(tex, "", canvas, (Point){(bounds->low.x + bounds->high.x) / 2, bounds->low.y});
    else
        text_add(tex, "(current bounding box.south)");
    text_add(tex, " {\n    ");
    for (const char *at = caption.data; *at; at++) {
        if (*at == '\n') /* LaTeX cannot end an empty line */
            text_add(tex, at[1] == '\n' ? "\\\\\\mbox{}\n    " : "\\\\{}\n    ");
        else
            text_append(tex, at, 1);
    }
    text_add(tex, "};\n");
    text_free(&caption);
}

void figure_as_tikz(const Figure *figure, const Canvas *canvas, Text *tex)
{
    Point size = point_minus(canvas->bounds.high, canvas->bounds.low);
    double scale = fmin(1, LARGEST_IN_MM * POINTS_PER_UNIT / UNIT_IN_MM / fmax(size.x, size.y));
    double to_mm = scale * UNIT_IN_MM / POINTS_PER_UNIT;
    tex_add_number(tex, TEX_OPENING "\\begin{tikzpicture}[x=", UNIT_IN_MM * scale, "mm, ");
    tex_add_number(tex, "y=", UNIT_IN_MM * scale, "mm,\n");
    if (scale < 1) /* scaling the nodes would overflow when TikZ inverts the transformation */
        text_add(tex, "    node font=\\tiny,\n");
    tex_add_number(tex, "    register/.style={draw, semithick, inner sep=1pt, minimum width=",
                   canvas->layout.box_width * to_mm, "mm, ");
    tex_add_number(tex, "minimum height=", 6.5 * scale, "mm},\n");
    text_add(tex, styles);
    if (canvas->frames > 1)
        add_canvas(canvas, to_mm, tex);
    Identifier *nodes = register_identifiers(figure);
    add_registers(figure, canvas, nodes, tex);
    add_processes(figure, canvas, nodes, tex);
    release(nodes);
    if (!figure->no_caption)
        add_caption(figure, canvas, to_mm, tex);
    text_add(tex, "\\end{tikzpicture}\n" TEX_CLOSING);
}
