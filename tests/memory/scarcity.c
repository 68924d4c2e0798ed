/* A Lua module that makes Lua's own memory run out. */
#include <lauxlib.h>

typedef struct ration {
    lua_Alloc allocate;
    void *user;
    lua_Integer left;
} ration;

/* Lua collects garbage and asks again after a refusal, so one failure takes two. */
static void *allocate(void *user, void *block, size_t old_size, size_t size) {
    ration *ration = user;
    if (size > (block ? old_size : 0) && --ration->left < 0 && ration->left >= -2) return NULL;
    return ration->allocate(ration->user, block, old_size, size);
}

/* attempt(allowed, work) -> whether an allocation was failed, and then as pcall with one result */
static int attempt(lua_State *lua) {
    ration ration = {.left = luaL_checkinteger(lua, 1)};
    ration.allocate = lua_getallocf(lua, &ration.user);
    lua_settop(lua, 2);
    lua_setallocf(lua, allocate, &ration);
    int status = lua_pcall(lua, 0, 1, 0);
    lua_setallocf(lua, ration.allocate, ration.user);
    lua_pushboolean(lua, ration.left < 0);
    lua_pushboolean(lua, status == LUA_OK);
    lua_rotate(lua, -3, 2);
    return 3;
}

__attribute__((visibility("default"))) int luaopen_scarcity(lua_State *lua) {
    lua_pushcfunction(lua, attempt);
    return 1;
}
