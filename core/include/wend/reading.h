/* Plain data about reading a map: its points, the options, and the report. */
#ifndef WEND_READING_H
#define WEND_READING_H

#include <wend/base.h>
#include <wend/geometry.h>

typedef struct wend_point {
    double x, y, z;         /* as stored, so perhaps not finite */
    uint8_t classification; /* as in LAS; 0 where the file has none */
    bool withheld;
} wend_point;

typedef enum wend_unknown_rule {
    WEND_UNKNOWN_BY_FORMAT,
    WEND_UNKNOWN_IS_FREE,
    WEND_UNKNOWN_IS_BLOCKED,
} wend_unknown_rule;

typedef enum wend_cloud_kind {
    WEND_KIND_BY_FORMAT,
    WEND_AERIAL_SURVEY, /* all beneath a return is solid, and the sky is free */
    WEND_FULL_SCAN,     /* only the voxels that hold a point, or that a face cuts, are solid */
} wend_cloud_kind;

/* A box with its faces. Any side may be infinite; with `low` above `high` it is empty. */
typedef struct wend_extent {
    wend_vector low, high;
} wend_extent;

typedef struct wend_open_options {
    double resolution; /* metres; 0 leaves it to the format */
    wend_unknown_rule unknown;
    wend_cloud_kind kind;
    const char *crs;        /* in place of the file's: whatever PROJ reads, or "none"; may be NULL */
    double vertical_unit;   /* metres in one unit of height, in place of the file's; 0 for the file's */
    wend_extent bounds;     /* the part to read, in the file's coordinates; infinite by default */
    bool bounds_in_degrees; /* x of the bounds is longitude instead, and y is latitude */
    bool keep_noise;        /* points that are classed as noise, or withheld, count as obstacles too */
    double horizontal_buffer, vertical_buffer; /* metres by which a survey's obstacles grow */
    double hole, gap;      /* metres from the nearest return within which a cell is a hole, or a gap */
    double gap_height;     /* metres of unknown space above a gap */
    double extrude;        /* metres of height for a 2D map; 0 plans in its plane */
    uint64_t reserved[16]; /* for later releases; zero */
} wend_open_options;

/* ---- What was read, and what was assumed ---- */

enum { WEND_MOST_REMARKS = 24 };

typedef struct wend_remark {
    bool warns; /* of a risk; else it states an assumption */
    char text[400];
} wend_remark;

typedef struct wend_remarks {
    int count;
    wend_remark items[WEND_MOST_REMARKS];
} wend_remarks;

/* All zero for a file of voxels. Of many files, the format, CRS and units are the first one's. */
typedef struct wend_report {
    wend_cloud_kind kind;
    size_t files, files_skipped; /* skipped for lying outside the bounds */
    char format[48], crs[160], crs_code[32], vertical_crs[160];
    double horizontal_unit, vertical_unit; /* in metres; the first is 0 for degrees */
    bool georeferenced;
    double latitude, longitude; /* the middle of the points' box in the file's CRS */
    wend_extent degrees;        /* of all the files: longitude, latitude */
    wend_extent file_extent;    /* of all points read, in the file's coordinates */
    wend_extent extent;         /* of the points kept, in the map's */
    uint64_t points, faces, classes[256];
    uint64_t not_finite, noise, withheld, outside; /* dropped */
    double covered_area;                           /* square metres that have returns */
    double hole_area, gap_area, unsurveyed_area;   /* NaN where not known */
    double resolution, map_bytes;                  /* of the map, or of the one that would be made */
    wend_remarks remarks;
    uint64_t reserved[16]; /* for later releases */
} wend_report;

/* Such as "metre" or "US survey foot", for a unit of the report. */
WEND_API const char *wend_unit_name(double metres);

#endif
