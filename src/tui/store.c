/* The file is a heading, then lines of a word and numbers:
 *
 *     cmtutor session 1
 *     revision PARENT NAME_BYTES TEXT_BYTES   and then the name and the text, and a newline
 *     undo PANE REVISION
 *     view LEFT RIGHT FOCUS ITERATION PHASE STAGE ALONE LECTURE WORKING INTERRUPTED
 *
 * Revisions count from 1, with 0 for none. Phases count from 0 for the introduction. The view comes
 * last, so a file that was cut short is known for one. */
#include "tui/store.h"

#include "base/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { STORE_FORMAT = 1, MOST_BYTES = 256 << 20 };

bool store_write(const Session *session, bool interrupted)
{
    Text text = {0};
    text_printf(&text, "cmtutor session %d\n", STORE_FORMAT);
    for (size_t i = 0; i < session->revisions.count; i++) {
        const Revision *revision = &session->revisions.items[i];
        text_printf(&text, "revision %zu %zu %zu\n%s%s\n", revision->parent + 1,
                    strlen(revision->source.name), strlen(revision->source.text),
                    revision->source.name, revision->source.text);
    }
    for (size_t i = 0; i < session->undos.count; i++)
        text_printf(&text, "undo %zu %zu\n", session->undos.items[i].pane,
                    session->undos.items[i].revision + 1);
    text_printf(&text, "view %zu %zu %zu %d %d %zu %d %d %d %d\n", session->panes[0].revision + 1,
                session->panes[1].revision + 1, session->focus, session->position.iteration,
                (int)session->position.phase, session->stage, session->alone, session->lecture,
                session->working, interrupted);
    char *path = state_path("session");
    const bool kept = path && file_write(path, text_string(&text), FILE_REPLACE);
    free(path);
    text_clear(&text);
    return kept;
}

void store_set_aside(void)
{
    char *path = state_path("session"), *aside = state_path("session.previous");
    if (path && aside)
        rename(path, aside);
    free(path);
    free(aside);
}

/* Moves the cursor only if the whole line is there. */
static bool read_line(size_t *numbers, size_t count, const char **cursor, const char *word)
{
    if (!starts_with(*cursor, word))
        return false;
    const char *next = *cursor + strlen(word);
    for (size_t i = 0; i < count; i++) {
        const size_t digits = *next == ' ' ? strspn(next + 1, "0123456789") : 0;
        if (digits == 0 || digits > 9)
            return false;
        numbers[i] = strtoul(next + 1, NULL, 10);
        next += 1 + digits;
    }
    if (*next == '\n')
        *cursor = next + 1;
    return *next == '\n';
}

static bool read_revisions(Session *session, const char **cursor)
{
    for (size_t n[3]; read_line(n, COUNT(n), cursor, "revision");) {
        const size_t length = n[1] + n[2];
        if (n[0] > session->revisions.count || strnlen(*cursor, length + 1) <= length ||
            (*cursor)[length] != '\n')
            return false;
        PUSH(session->revisions,
             (Revision){{copy_prefix(*cursor, n[1]), copy_prefix(*cursor + n[1], n[2])}, n[0] - 1});
        *cursor += length + 1;
    }
    return true;
}

static bool read_session(Session *session, bool *interrupted, const char *cursor)
{
    enum { LEFT, RIGHT, FOCUS, ITERATION, PHASE, STAGE, ALONE, LECTURE, WORKING, CUT_OFF, FIELDS };
    if (!read_revisions(session, &cursor))
        return false;
    const size_t revisions = session->revisions.count;
    for (size_t n[2]; read_line(n, COUNT(n), &cursor, "undo");) {
        if (n[0] >= PANES || n[1] > revisions)
            return false;
        PUSH(session->undos, (Undo){n[0], n[1] - 1});
    }
    size_t n[FIELDS];
    if (!read_line(n, FIELDS, &cursor, "view") || n[LEFT] > revisions || n[RIGHT] > revisions ||
        n[FOCUS] >= PANES || n[n[FOCUS]] == 0 || n[PHASE] > PHASE_RESULT ||
        (n[ITERATION] > 0) != (n[PHASE] >= PHASE_RESIDUAL && n[PHASE] <= PHASE_UPDATE))
        return false;
    session->panes[0].revision = n[LEFT] - 1;
    session->panes[1].revision = n[RIGHT] - 1;
    session->focus = n[FOCUS];
    session->position = (Position){(int)n[ITERATION], (Phase)n[PHASE]};
    session->stage = n[STAGE];
    session->alone = n[ALONE];
    session->lecture = n[LECTURE];
    session->working = n[WORKING];
    *interrupted = n[CUT_OFF];
    return true;
}

bool store_read(Session *session, bool *interrupted, Diagnostic *diagnostic)
{
    static const char afresh[] = "Start afresh with `cmtutor`.";
    char *path = state_path("session");
    Text text = {0};
    size_t format = 0;
    if (!path || !file_read(&text, path, MOST_BYTES)) {
        diagnose(diagnostic, (Place){0}, afresh, "there is no session to resume: %s",
                 !path             ? "the folder under XDG_STATE_HOME or HOME cannot be made"
                 : errno == ENOENT ? "none has been kept yet"
                                   : strerror(errno));
    } else {
        const char *cursor = text_string(&text);
        if (read_line(&format, 1, &cursor, "cmtutor session") && format > STORE_FORMAT)
            diagnose(diagnostic, (Place){0}, "Resume it with the newer cmtutor that wrote it.",
                     "%s is of format %zu, and this version reads up to format %d", path, format,
                     STORE_FORMAT);
        else if (format == 0 || !read_session(session, interrupted, cursor))
            diagnose(diagnostic, (Place){0},
                     "Its lessons and edits are plain text, and can be copied out. Start afresh "
                     "with `cmtutor`.",
                     "%s is damaged", path);
    }
    free(path);
    text_clear(&text);
    return !diagnostic->raised;
}
