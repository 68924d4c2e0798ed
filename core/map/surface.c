#include "map/surface.h"

#include <string.h>

static size_t cell_count(const wend_map *map) {
    return (size_t)map->layout.size.x * (size_t)map->layout.size.y;
}

static void *duplicate(const void *block, size_t count, size_t size) {
    void *copy = wend_allocate(count, size);
    return copy ? memcpy(copy, block, count * size) : NULL;
}

bool wend_survey_copy(wend_map *copy, const wend_map *map) {
    if (map->anchor) copy->anchor = duplicate(map->anchor, 1, sizeof *map->anchor);
    if (map->anchor && !copy->anchor) return false;
    if (!map->surface) return true;
    copy->surface = wend_allocate(1, sizeof *copy->surface);
    if (!copy->surface) return false;
    copy->surface->top = duplicate(map->surface->top, cell_count(map), sizeof(float));
    copy->surface->ground = duplicate(map->surface->ground, cell_count(map), sizeof(float));
    return copy->surface->top && copy->surface->ground;
}

void wend_survey_release(wend_map *map) {
    if (map->surface) wend_free(map->surface->top), wend_free(map->surface->ground);
    wend_free(map->surface);
    wend_free(map->anchor);
}

size_t wend_survey_bytes(const wend_map *map) {
    return map->surface ? 2 * sizeof(float) * cell_count(map) : 0;
}
