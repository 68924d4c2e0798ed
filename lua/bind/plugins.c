/* wend.core.plugins: loading plugins, and giving them their settings. */
#include "plan.h"

static const char PLUGIN[] = "wend plugin";

static void close_plugin(void *plugin) { wend_plugin_close(plugin); }

static void push_description(lua_State *lua, const wend_plugin *plugin) {
    static const char *const kinds[] = {"", "cost", "neighbours", "heuristic"};
    lua_newtable(lua);
    bind_set_text(lua, "kind", kinds[plugin->kind]);
    bind_set_text(lua, "name", plugin->name);
    bind_set_text(lua, "help", plugin->help ? plugin->help : "");
    lua_newtable(lua);
    for (int i = 0; plugin->parameters && plugin->parameters[i].name; i++) {
        const wend_parameter *parameter = &plugin->parameters[i];
        lua_newtable(lua);
        bind_set_text(lua, "name", parameter->name);
        bind_set_number(lua, "default", parameter->initial);
        bind_set_number(lua, "least", parameter->least);
        bind_set_number(lua, "most", parameter->most);
        bind_set_text(lua, "unit", parameter->unit ? parameter->unit : "");
        bind_set_text(lua, "help", parameter->help ? parameter->help : "");
        lua_rawseti(lua, -2, i + 1);
    }
    lua_setfield(lua, -2, "parameters");
}

/* open(file) -> handle, { kind, name, help, parameters } */
static int open_plugin(lua_State *lua) {
    const char *file = luaL_checkstring(lua, 1);
    void **plugin = bind_new_handle(lua, PLUGIN, close_plugin);
    *plugin = (void *)wend_plugin_open(file);
    if (!*plugin) return bind_failure(lua);
    push_description(lua, *plugin);
    return 2;
}

/* rule(handle, weight, values in the parameters' order) -> rule, which keeps the plugin loaded */
static int new_rule(lua_State *lua) {
    wend_rule made = wend_rule_of(bind_handle(lua, 1, PLUGIN));
    made.weight = luaL_checknumber(lua, 2);
    luaL_checktype(lua, 3, LUA_TTABLE);
    for (int i = 0; i < WEND_MOST_PARAMETERS; i++, lua_pop(lua, 1))
        if (lua_rawgeti(lua, 3, i + 1) == LUA_TNUMBER) made.parameters[i] = lua_tonumber(lua, -1);
    *(wend_rule *)lua_newuserdatauv(lua, sizeof made, 1) = made;
    luaL_setmetatable(lua, BIND_RULE);
    lua_pushvalue(lua, 1);
    lua_setiuservalue(lua, -2, 1);
    return 1;
}

BIND_MODULE(plugins) {
    static const luaL_Reg functions[] = {{"open", open_plugin}, {"rule", new_rule}, {NULL, NULL}};
    luaL_newmetatable(lua, BIND_RULE);
    luaL_newlib(lua, functions);
    return 1;
}
