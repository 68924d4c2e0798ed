/* wend.core.save: maps to files. */
#include "bind.h"

#include <wend/save.h>

/* map(map, file, notes) -> true */
static int save_map(lua_State *lua) {
    return bind_result(
        lua, wend_save_map(bind_map(lua, 1), luaL_optstring(lua, 3, NULL), luaL_checkstring(lua, 2)));
}

/* octomap(map, file) -> true */
static int save_octomap(lua_State *lua) {
    return bind_result(lua, wend_save_octomap(bind_map(lua, 1), luaL_checkstring(lua, 2)));
}

/* notes(file) -> text */
static int notes(lua_State *lua) {
    const char *file = luaL_checkstring(lua, 1);
    void **text = bind_new_handle(lua, "wend notes", wend_free);
    lua_toclose(lua, -1);
    *text = wend_saved_notes(file);
    if (!*text) return bind_failure(lua);
    lua_pushstring(lua, *text);
    return 1;
}

BIND_MODULE(save) {
    static const luaL_Reg functions[] = {
        {"map", save_map}, {"octomap", save_octomap}, {"notes", notes}, {NULL, NULL}};
    luaL_newlib(lua, functions);
    return 1;
}
