/* wend.core.scans: packed lists of points, simulated scans, and their insertion. */
#include "octree.h"

#include <wend/sense.h>

typedef struct vectors {
    wend_vector *items;
    size_t count, capacity;
} vectors;

static void release_vectors(void *list) {
    wend_free(((vectors *)list)->items);
    wend_free(list);
}

static vectors *bind_vectors(lua_State *lua, int index) { return bind_handle(lua, index, "wend vectors"); }

/* new() -> an empty list */
static int new_list(lua_State *lua) {
    void **list = bind_new_handle(lua, "wend vectors", release_vectors);
    *list = wend_allocate(1, sizeof(vectors));
    return *list ? 1 : bind_raise(lua);
}

/* add(list, x, y, z) */
static int add(lua_State *lua) {
    vectors *list = bind_vectors(lua, 1);
    wend_vector item;
    for (int axis = 0; axis < 3; axis++) item.axis[axis] = luaL_checknumber(lua, 2 + axis);
    if (!wend_reserve(&list->items, &list->capacity, list->count + 1, sizeof item)) return bind_raise(lua);
    list->items[list->count++] = item;
    return 0;
}

/* each(list, index) -> the next index whose item is finite, and its x, y and z; nothing at the end */
static int each(lua_State *lua) {
    const vectors *list = bind_vectors(lua, 1);
    size_t index = (size_t)luaL_checkinteger(lua, 2);
    while (index < list->count && !wend_is_finite(list->items[index])) index++;
    if (index >= list->count) return 0;
    lua_pushinteger(lua, (lua_Integer)index + 1);
    return 1 + bind_push_vector(lua, list->items[index]);
}

/* cast(world, directions, range, noise, x, y, z, heading, seed) -> points, the sensor's point, error */
static int cast(lua_State *lua) {
    const wend_map *world = bind_map(lua, 1);
    const vectors *directions = bind_vectors(lua, 2);
    wend_sensor sensor = {directions->items, directions->count, luaL_checknumber(lua, 3),
                          luaL_checknumber(lua, 4)};
    wend_vector from = bind_vector(lua, 5);
    double heading = luaL_checknumber(lua, 8);
    uint64_t seed = (uint64_t)luaL_checkinteger(lua, 9);
    new_list(lua);
    vectors *points = bind_vectors(lua, -1);
    wend_scan scan;
    if (!wend_reserve(&points->items, &points->capacity, sensor.count, sizeof(wend_vector)) ||
        !wend_sensor_cast(&sensor, world, from, heading, seed, points->items, &scan))
        return bind_raise(lua);
    points->count = scan.count;
    bind_push_point(lua, scan.from);
    lua_pushnumber(lua, scan.error);
    return 3;
}

/* insert(tree, points, x, y, z, range, error, box) */
static int insert(lua_State *lua) {
    const vectors *points = bind_vectors(lua, 2);
    wend_scan scan = {bind_vector(lua, 3), points->items, points->count, luaL_checknumber(lua, 6),
                      luaL_checknumber(lua, 7)};
    return wend_octree_insert(bind_octree(lua, 1), &scan, bind_box(lua, 8)) ? 0 : bind_raise(lua);
}

BIND_MODULE(scans) {
    static const luaL_Reg functions[] = {{"new", new_list}, {"add", add},       {"each", each},
                                         {"cast", cast},    {"insert", insert}, {NULL, NULL}};
    luaL_newlib(lua, functions);
    return 1;
}
