/* Maps to files, which wend_open reads back. After a failure an old file of that name is as it was. */
#ifndef WEND_SAVE_H
#define WEND_SAVE_H

#include <wend/map.h>

/* wend's own format, which keeps all of a map. `notes` is a JSON object, or NULL; the texts in its list
 * "warnings" come back as remarks whenever the file is opened. */
WEND_API bool wend_save_map(const wend_map *map, const char *notes, const char *path);
/* The notes of a saved map, for wend_free; empty if it has none. */
WEND_API char *wend_saved_notes(const char *path);

/* An OctoMap .bt, which keeps only the stored voxels. Its grid has a corner at 0, 0, 0. Where the map's
 * has none, each saved voxel takes the worst state of those that it overlaps. */
WEND_API bool wend_save_octomap(const wend_map *map, const char *path);

#endif
