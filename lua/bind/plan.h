/* What the bindings of the planner share. */
#ifndef WEND_BIND_PLAN_H
#define WEND_BIND_PLAN_H

#include "bind.h"

#include <wend/plan.h>

#define BIND_PLANNER "wend planner" /* a handle */
#define BIND_RULE "wend rule"       /* a userdata that holds a wend_rule */

/* Makes the handle on top of the stack keep the value at `index` alive, in its place 1 or 2. Lua releases
 * younger handles first, so what is kept also outlives it at the end. */
static inline void bind_keep(lua_State *lua, int index, int place) {
    lua_pushvalue(lua, index);
    lua_setiuservalue(lua, -2, place);
}

#endif
