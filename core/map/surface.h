/* What a map keeps of the survey that it came from: the surface, and its place on Earth. */
#ifndef WEND_MAP_SURFACE_H
#define WEND_MAP_SURFACE_H

#include "map/grid.h"

/* One cell for each column of the map, row by row from the lowest y. Heights are in metres. */
typedef struct wend_surface {
    float *top;    /* the highest return, or the filled height of a cell that has none */
    float *ground; /* from ground-class returns, or else the lowest ones nearby */
} wend_surface;

/* Where x = y = 0 is, in degrees on WGS 84. */
typedef struct wend_anchor {
    double latitude, longitude;
} wend_anchor;

bool wend_survey_copy(wend_map *copy, const wend_map *map);
void wend_survey_release(wend_map *map);
size_t wend_survey_bytes(const wend_map *map);

#endif
