/* A file's coordinate reference system and units, worked out through PROJ, which never uses the network. */
#ifndef WEND_GEO_CRS_H
#define WEND_GEO_CRS_H

#include "geo/crs_record.h"

#include <wend/reading.h>
#include <wend/survey.h>

typedef struct wend_crs {
    char name[160], code[32], vertical_name[160]; /* each may be empty */
    double horizontal_unit, vertical_unit;        /* in metres; the first is 0 for an angle */
    double scale;                                 /* from the file's horizontal unit to the CRS's own */
    bool has_depths;                              /* z counts downwards */
    bool has_old_ellipsoid;                       /* not that of WGS 84, so its datum lies far from that */
    struct pj_ctx *context;
    struct PJconsts *to_degrees; /* NULL without a place on Earth */
} wend_crs;

/* The options' `crs` and `vertical_unit` outrank the record. Release the result even after a failure. */
bool wend_crs_resolve(wend_crs *crs, const wend_crs_record *record, const wend_open_options *options,
                      wend_remarks *remarks);
void wend_crs_release(wend_crs *crs);

/* Warns if the datum's shift to WGS 84 is unknown or rough at this point of the file. */
void wend_crs_review_shift(const wend_crs *crs, wend_vector point, wend_remarks *remarks);

/* Both give NaN where the CRS has no such place. */
wend_position wend_crs_to_earth(const wend_crs *crs, double x, double y);
wend_vector wend_crs_from_earth(const wend_crs *crs, wend_position position);

/* Roughly: a degree counts as one of latitude. */
static inline double wend_crs_metres_per_unit(const wend_crs *crs) {
    return crs->horizontal_unit > 0 ? crs->horizontal_unit : 111e3;
}

#endif
