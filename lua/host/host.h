/* What the wend program adds to Lua: Ctrl-C, a progress line, and the module wend.core.host. */
#ifndef WEND_HOST_H
#define WEND_HOST_H

#include <lua.h>
#include <stdbool.h>

int host_open(lua_State *lua);

/* Ctrl-C cancels the core's work and raises "interrupted" in Lua. NULL restores the default. */
void host_catch_interrupts(lua_State *lua);
bool host_was_interrupted(void);
void host_forget_interrupt(void);

/* On a terminal, work that has gone on for a second gets a line on standard error. */
void host_show_progress(void);
void host_clear_progress(void);

#endif
