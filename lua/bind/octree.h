/* What the bindings of octrees, scans and frontiers share. */
#ifndef WEND_BIND_OCTREE_H
#define WEND_BIND_OCTREE_H

#include "bind.h"

#include <wend/octree.h>

wend_octree *bind_octree(lua_State *lua, int index);
/* A box of voxels, as wend.core.octree's voxels_under makes it. */
wend_box bind_box(lua_State *lua, int index);
/* Pushes the centre of a cube and its edge, in voxel units. */
int bind_push_cube(lua_State *lua, wend_cube cube);

#endif
