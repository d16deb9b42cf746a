#include "print/data.h"

#include "print/typeset.h"

#include <stdlib.h>

/* All in ASCII, so that no title can steer a terminal or depend on an encoding. */
void write_json_string(Text *out, const char *string)
{
    text_add(out, "\"");
    while (*string) {
        const uint32_t code = utf8_next(&string);
        if (code == '"' || code == '\\')
            text_printf(out, "\\%c", (char)code);
        else if (code >= 0x20 && code < 0x7F)
            text_add_char(out, code);
        else if (code < 0x10000)
            text_printf(out, "\\u%04x", (unsigned)code);
        else
            text_printf(out, "\\u%04x\\u%04x", (unsigned)(0xD7C0 + (code >> 10)),
                        (unsigned)(0xDC00 + (code & 0x3FF)));
    }
    text_add(out, "\"");
}

void write_json_strings(Text *out, const Strings *strings)
{
    text_add(out, "[");
    for (size_t i = 0; i < strings->count; i++) {
        text_add(out, i > 0 ? ", " : "");
        write_json_string(out, strings->items[i]);
    }
    text_add(out, "]");
}

void write_json_series(Text *out, const Series *series, const Ring *ring)
{
    text_add(out, "\"");
    write_series(out, series, ring, STYLE_PLAIN);
    text_add(out, "\"");
}

void write_json_member(Text *out, bool first, const char *name, const Series *value,
                       const Ring *ring)
{
    text_add(out, first ? "" : ", ");
    write_json_string(out, name);
    text_add(out, ": ");
    write_json_series(out, value, ring);
}

static void write_unknowns(Text *out, const char *key, const Derivation *derivation, size_t first,
                           size_t end)
{
    text_printf(out, ",\n \"%s\": {", key);
    for (size_t i = first; i < end; i++)
        write_json_member(out, i == first, derivation->problem.unknowns.items[i],
                          &derivation->result[i], derivation->frame->ring);
    text_add(out, "}");
}

static void write_steps(Text *out, const Derivation *derivation)
{
    text_add(out, ",\n \"steps\": [");
    for (size_t s = 0; s < derivation->steps.count; s++) {
        const Step *step = &derivation->steps.items[s];
        text_printf(out, "%s\n  {\"iteration\": %d, \"phase\": \"%s\", \"values\": {",
                    s > 0 ? "," : "", step->iteration, phase_name(step->phase));
        for (size_t i = 0; i < step->values.count; i++)
            write_json_member(out, i == 0, step_name(derivation, step, &step->values.items[i]),
                              &step->values.items[i].value, derivation->frame->ring);
        text_add(out, "}}");
    }
    text_add(out, "]");
}

void write_json(Text *out, const Derivation *derivation, bool steps)
{
    const Problem *problem = &derivation->problem;
    char *error = accuracy_text(&problem->accuracy, problem->lesson, 0);
    text_printf(out, "{\"format\": %d, \"title\": ", JSON_FORMAT);
    write_json_string(out, problem->lesson->title ? problem->lesson->title : "");
    text_printf(out, ", \"error\": \"%s\",\n \"warnings\": ", error);
    write_json_strings(out, &problem->warnings);
    text_add(out, ",\n \"assumptions\": ");
    write_json_strings(out, &problem->assumptions);
    write_unknowns(out, "manifold", derivation, 0, problem_fields(problem));
    write_unknowns(out, "model", derivation, problem_fields(problem), problem->unknowns.count);
    if (steps)
        write_steps(out, derivation);
    text_add(out, "}\n");
    free(error);
}

static void write_line(Text *out, const char *name, const Series *value, const Ring *ring)
{
    text_printf(out, "%s = ", name);
    write_series(out, value, ring, STYLE_PLAIN);
    text_add(out, "\n");
}

void write_plain(Text *out, const Derivation *derivation, bool steps)
{
    const Ring *ring = derivation->frame->ring;
    for (size_t s = 0; steps && s < derivation->steps.count; s++) {
        const Step *step = &derivation->steps.items[s];
        for (size_t i = 0; i < step->values.count; i++) {
            text_printf(out, "%d %s ", step->iteration, phase_name(step->phase));
            write_line(out, step_name(derivation, step, &step->values.items[i]),
                       &step->values.items[i].value, ring);
        }
    }
    for (size_t i = 0; i < derivation->problem.unknowns.count; i++)
        write_line(out, derivation->problem.unknowns.items[i], &derivation->result[i], ring);
}
