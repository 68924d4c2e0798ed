/* D* Lite (Koenig and Likhachev, 2002), as the engine runs it: backwards from the goal, and kept from one
 * route to the next. A visit's `cost` is its rhs, and its `parent` the successor that gives that. Voxel
 * units. */
#ifndef WEND_SEARCH_DSTAR_H
#define WEND_SEARCH_DSTAR_H

#include "search/prepared.h"

/* What D* Lite knows of a node besides its visit. */
typedef struct wend_dstar_note {
    double g;
    uint64_t key;     /* of its one valid place in the queue, while it is open */
    wend_voxel voxel; /* where it stood when it was last reached */
    bool doubted;
} wend_dstar_note;

/* Starts zeroed. */
typedef struct wend_dstar {
    const wend_space_kind *kind; /* NULL while there is no search to repair */
    uint64_t numbering, revision;
    wend_node start, goal;
    wend_vector start_point, goal_point;
    double key_modifier;
    size_t raised;          /* how often this repair has taken a node's g away */
    wend_dstar_note *notes; /* by slot */
    size_t note_count, note_capacity;
    uint32_t *doubts; /* the slots whose rhs is to be worked out anew */
    size_t doubt_count, doubt_capacity;
} wend_dstar;

struct wend_engine;

/* Stands in for wend_engine_begin. It takes in the vehicle's move and the map's edits, or else starts anew.
 */
bool wend_dstar_resume(struct wend_engine *engine, wend_prepared *prepared);
/* Whether the way from the start is settled. */
bool wend_dstar_has_way(const struct wend_engine *engine);
/* For what was just taken from the queue. */
bool wend_dstar_expand(struct wend_engine *engine, uint32_t slot, uint64_t key);

#endif
