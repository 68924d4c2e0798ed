/* wend.core.view: a map as the 3D view draws it. Numbers are packed with their low byte first. */
#include "view.h"

#include <zlib.h>

static void push_base64(lua_State *lua, const uint8_t *bytes, size_t count) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t length = (count + 2) / 3 * 4;
    luaL_Buffer buffer;
    char *text = luaL_buffinitsize(lua, &buffer, length);
    for (size_t at = 0; at < count; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++) group = group << 8 | (at + i < count ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            *text++ = (char)(at + i <= count ? DIGITS[group >> (18 - 6 * i) & 63] : '=');
    }
    luaL_pushresultsize(&buffer, length);
}

void view_push_packed(lua_State *lua, const void *bytes, size_t count) {
    uLongf length = compressBound(count);
    uint8_t *deflated = lua_newuserdatauv(lua, length, 0);
    if (compress2(deflated, &length, bytes, count, 3) != Z_OK) luaL_error(lua, "out of memory");
    push_base64(lua, deflated, length);
    lua_remove(lua, -2);
}

/* pack(bytes) -> text */
static int pack(lua_State *lua) {
    size_t count;
    const char *bytes = luaL_checklstring(lua, 1, &count);
    view_push_packed(lua, bytes, count);
    return 1;
}

/* column(map, x, y, z) -> { first layer, layer past the last, wend_state, ... } for each run of voxels above
 * and below a point that are not free */
static int column(lua_State *lua) {
    const wend_map *map = bind_map(lua, 1);
    const wend_layout *layout = wend_map_layout(map);
    wend_vector at = wend_to_voxels(layout, bind_vector(lua, 2));
    wend_voxel voxel = wend_voxel_of((int)floor(fmin(fmax(at.x, -1), layout->size.x)),
                                     (int)floor(fmin(fmax(at.y, -1), layout->size.y)), 0);
    lua_newtable(lua);
    for (lua_Integer count = 0; voxel.z < layout->size.z;) {
        int first = voxel.z;
        wend_state state = wend_map_state(map, voxel);
        while (voxel.z < layout->size.z && wend_map_state(map, voxel) == state) voxel.z++;
        const int run[] = {first, voxel.z, (int)state};
        for (int i = 0; i < 3 && state != WEND_FREE; i++)
            lua_pushinteger(lua, run[i]), lua_rawseti(lua, -2, ++count);
    }
    return 1;
}

BIND_MODULE(view) {
    static const luaL_Reg functions[] = {{"pack", pack},
                                         {"column", column},
                                         {"surface", view_surface},
                                         {"faces", view_faces},
                                         {"halve", view_halve},
                                         {"sightings", view_sightings},
                                         {"note_scan", view_note_scan},
                                         {"first_seen", view_first_seen},
                                         {NULL, NULL}};
    luaL_newlib(lua, functions);
    return 1;
}
