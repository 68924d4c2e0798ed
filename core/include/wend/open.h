/* Maps from files. A format is known by a file's content, and gzip is unpacked on the way. */
#ifndef WEND_OPEN_H
#define WEND_OPEN_H

#include <wend/map.h>
#include <wend/reading.h>

WEND_API wend_open_options wend_open_defaults(void);

/* One map from files and folders. Only clouds and rasters can be many. `report` may be NULL. */
WEND_API wend_map *wend_open(const char *const *paths, size_t count, const wend_open_options *options,
                             wend_report *report);
/* The report alone. For a cloud or a raster no map is made, so the size is no obstacle; the areas of
 * holes and gaps then come from a coarse view. */
WEND_API bool wend_describe(const char *const *paths, size_t count, const wend_open_options *options,
                            wend_report *report);
/* Quicker: the kind, the CRS, the extents and the count as far as headers claim them. */
WEND_API bool wend_glance(const char *const *paths, size_t count, const wend_open_options *options,
                          wend_report *report);

#endif
