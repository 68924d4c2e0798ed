/* All that a wend plugin needs. It links against nothing of wend's:
 *
 *     cc -O2 -shared -fPIC -I FOLDER_THAT_HOLDS_wend/plugin.h wary.c -o wary.so -lm
 *
 * A plugin defines one symbol, `wend_plugin_entry`, and one function, which gives a number for each
 * of a batch of edges. Whatever it answers, wend keeps the path clear of obstacles.
 *
 * Later releases only append fields, and never to wend_parameter, so a built plugin keeps working.
 * Lengths are metres, and z is up. */
#ifndef WEND_PLUGIN_H
#define WEND_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#define WEND_PLUGIN_VERSION 1

enum wend_plugin_kind {
    /* The cost of flying each edge: 0 or more, or INFINITY to forbid it. */
    WEND_COST = 1,
    /* The edges lead from one point to the 26 voxels round it, blocked or not, in the order of z, then y,
     * then x: so edge 25 - i is opposite to edge i. An answer above 0 lets the search leave that way. */
    WEND_NEIGHBOURS = 2,
    /* Each edge ends at the goal. The answer, 0 or more, estimates the cost of getting there. */
    WEND_HEURISTIC = 3,
};

enum wend_plugin_flag {
    /* What the plugin reads. wend computes these only on request, and leaves them NaN otherwise. */
    WEND_NEEDS_DISTANCE = 1,
    WEND_NEEDS_HEIGHT = 2,
    /* What it guarantees, which lets wend do less work. */
    WEND_SAME_EVERYWHERE = 4, /* the answers depend on `to` minus `from`, and on nothing else that varies */
    WEND_IS_LENGTH = 8,       /* a cost that is the length times a constant */
};

/* One end of every edge in a batch: arrays with an item for each edge. */
typedef struct wend_ends {
    const double *x, *y, *z;
    const double *distance; /* from the centre of its voxel to the nearest blocked cube, or INFINITY */
    const double *height;   /* above the blocked voxel below it, or else above the map's floor */
} wend_ends;

typedef struct wend_edges {
    size_t count;
    const wend_ends *from, *to;
    const double *length;
} wend_edges;

typedef struct wend_context {
    size_t size;              /* of this struct in the running wend */
    const double *parameters; /* in the order that the plugin declares them */
    double resolution;        /* the edge of a voxel */
    double clearance;
    double start[3], goal[3];
    void *user; /* from wend_rule, for programs that embed wend; NULL for a loaded plugin */
} wend_context;

typedef struct wend_parameter {
    const char *name;
    double initial, least, most;
    const char *unit; /* "" for a pure number */
    const char *help;
} wend_parameter;

typedef struct wend_plugin {
    uint32_t version, size; /* WEND_PLUGIN_HEADER sets both */
    uint32_t kind, flags;
    const char *name;
    const char *help;                 /* one line */
    const wend_parameter *parameters; /* ended by one without a name; or NULL */
    /* The same edges must always get the same answers. No pointer outlives the call. */
    void (*evaluate)(const wend_context *context, const wend_edges *edges, double *answers);
} wend_plugin;

#define WEND_PLUGIN_HEADER .version = WEND_PLUGIN_VERSION, .size = sizeof(wend_plugin)

#ifdef __cplusplus
extern "C" __attribute__((visibility("default"))) const wend_plugin wend_plugin_entry;
#else
extern __attribute__((visibility("default"))) const wend_plugin wend_plugin_entry;
#endif

#endif
