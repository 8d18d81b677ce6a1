#include "viz/svg.h"

void svg_text(Text *svg, const char *class, int x, int y, const char *format, ...)
{
    Text words = {0};
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&words, format, arguments);
    va_end(arguments);
    text_printf(svg, "<text class=\"%s\" x=\"%d\" y=\"%d\">", class, x, y);
    text_add_xml(svg, text_string(&words));
    text_add(svg, "</text>\n");
    text_free(&words);
}
