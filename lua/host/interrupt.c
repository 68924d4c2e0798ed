#include "host.h"

#include <wend/base.h>

#include <signal.h>

static lua_State *running;
static volatile sig_atomic_t interrupted;

static void stop_lua(lua_State *lua, lua_Debug *where) {
    (void)where;
    lua_sethook(lua, NULL, 0, 0);
    lua_pushliteral(lua, "interrupted");
    lua_error(lua);
}

/* A second Ctrl-C ends the process, in case a plugin never returns. */
static void on_interrupt(int number) {
    if (interrupted) signal(number, SIG_DFL), raise(number);
    interrupted = true;
    wend_set_cancelled(true);
    lua_sethook(running, stop_lua, LUA_MASKCOUNT, 1);
}

void host_catch_interrupts(lua_State *lua) {
    struct sigaction action = {.sa_handler = lua ? on_interrupt : SIG_DFL};
    if (lua) running = lua;
    sigaction(SIGINT, &action, NULL);
}

bool host_was_interrupted(void) { return interrupted; }

void host_forget_interrupt(void) {
    lua_sethook(running, NULL, 0, 0);
    wend_set_cancelled(false);
    interrupted = false;
}
