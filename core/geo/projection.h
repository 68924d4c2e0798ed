/* From a file's coordinates to a map's, fast. PROJ takes microseconds a point, so it is asked only at nine
 * places of each square of about 100 m. Where bilinear interpolation between the corners is within a
 * millimetre at the other five, that serves the square; elsewhere every point goes through PROJ. */
#ifndef WEND_GEO_PROJECTION_H
#define WEND_GEO_PROJECTION_H

#include "geo/crs.h"

#include <wend/reading.h>

typedef struct wend_projection wend_projection;

/* The CRS must outlive it. Without a place on Earth it only turns units into metres. End it with wend_free.
 */
wend_projection *wend_projection_new(const wend_crs *crs, wend_position anchor);
/* In place, for finite points. One that has no place on Earth becomes NaN. */
void wend_project(wend_projection *projection, wend_point *points, size_t count);
/* The same for one point, without interpolation. */
wend_vector wend_project_exactly(const wend_crs *crs, wend_position anchor, wend_vector point);

#endif
