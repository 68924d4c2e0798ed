/* wend.core.host, which only the wend program has: scripts under stock Lua do without. */
#include "host.h"

#include <lauxlib.h>

static int interrupted(lua_State *lua) {
    lua_pushboolean(lua, host_was_interrupted());
    return 1;
}

static int forget_interrupt(lua_State *lua) {
    (void)lua;
    host_forget_interrupt();
    return 0;
}

static int clear_progress(lua_State *lua) {
    (void)lua;
    host_clear_progress();
    return 0;
}

int host_open(lua_State *lua) {
    static const luaL_Reg functions[] = {{"interrupted", interrupted},
                                         {"forget_interrupt", forget_interrupt},
                                         {"clear_progress", clear_progress},
                                         {NULL, NULL}};
    luaL_newlib(lua, functions);
    return 1;
}
