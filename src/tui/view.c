#include "tui/view.h"

void view_empty(View *view)
{
    layout_free(view->layout);
    view->layout = NULL;
    view->veiled = (Extent){0};
    document_clear(&view->document);
}

void view_clear(View *view)
{
    view_empty(view);
    *view = (View){0};
}

void view_set(View *view, Format format)
{
    const Format old = view->format;
    if (view->layout && old.width == format.width && old.stacked == format.stacked &&
        old.most_terms == format.most_terms)
        return;
    layout_free(view->layout);
    view->format = format;
    view->layout = layout_new(&view->document, format);
}

size_t view_lines(View *view, size_t most)
{
    size_t count = 0;
    while (count < most && layout_line(view->layout, count))
        count++;
    return count;
}

size_t view_first_hidden(View *view, size_t revealed)
{
    const Line *line = NULL;
    for (size_t i = 0;
         revealed != ALL_REVEALED && view->layout &&
         (line = layout_line(view->layout, i)) != NULL && line->item < view->veiled.end;
         i++)
        if (line->item >= view->veiled.first && !line->joined &&
            view->document.items.items[line->item].kind == ITEM_MATH && revealed-- == 0)
            return i;
    return SIZE_MAX;
}

void view_scroll(View *view, long lines)
{
    view->top = lines < 0 ? view->top - MIN(view->top, (size_t)-lines) : view->top + (size_t)lines;
}

void draw_line(const Line *line, size_t row, Area area, bool reversed)
{
    size_t used = 0;
    for (size_t s = 0; s < line->spans.count; s++)
        used += terminal_put(area.row + row, area.column + used, area.width - used,
                             line->spans.items[s].text, line->spans.items[s].ink, reversed);
}

/* Scrolls as little as will show the lines from `first` up to `end`, or the start of them. */
static void bring_into_sight(View *view, size_t first, size_t end)
{
    view->top = MIN(MAX(view->top + view->height, end) - view->height, first);
}

static size_t first_line_of(View *view, size_t item)
{
    size_t i = 0;
    for (const Line *line = NULL; (line = layout_line(view->layout, i)) && line->item < item;)
        i++;
    return i;
}

void view_draw(View *view, Area area, size_t revealed, bool follow)
{
    view->height = area.height;
    const size_t hidden = view_first_hidden(view, revealed);
    if (follow && revealed != ALL_REVEALED) {
        const size_t end = hidden != SIZE_MAX ? hidden : first_line_of(view, view->veiled.end);
        bring_into_sight(view, end - MIN(end, 1), view->veiled.end > 0 ? end : 0);
    }
    if (view->wanted_item > 0)
        bring_into_sight(view, first_line_of(view, view->wanted_item - 1),
                         first_line_of(view, view->wanted_item));
    view->wanted_item = 0;
    const size_t count = view_lines(view, MIN(view->top + area.height + 1, hidden));
    view->top = MIN(view->top, count - MIN(count, area.height));
    view->more = count > view->top + area.height;
    for (size_t row = 0; row < area.height && view->top + row < count; row++)
        draw_line(layout_line(view->layout, view->top + row), row, area, false);
}
