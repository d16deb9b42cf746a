/* Whole files, read and written. On failure errno says why. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/text.h"

#include <stdbool.h>
#include <stdio.h>

typedef enum { FILE_CREATE, FILE_REPLACE } WriteMode;

/* More than `limit` bytes fails with EFBIG. */
bool stream_read(Text *out, FILE *stream, size_t limit);
bool file_read(Text *out, const char *path, size_t limit);
/* Writes all of the text or leaves the path as it was. FILE_CREATE fails with EEXIST. */
bool file_write(const char *path, const char *text, WriteMode mode);
/* The path of a file in the program's folder under XDG_STATE_HOME, which is made if need be.
 * NULL if there is no such folder to be had. */
char *state_path(const char *name);

#endif
