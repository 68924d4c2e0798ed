/* Loading plugins. */
#ifndef WEND_PLUGIN_HOST_H
#define WEND_PLUGIN_HOST_H

#include <wend/base.h>
#include <wend/plugin.h>

enum { WEND_MOST_PARAMETERS = 16 };

/* Loads a private copy of a shared object and checks what it declares. The plugin stays valid until it is
 * closed, whatever happens to the file. */
WEND_API const wend_plugin *wend_plugin_open(const char *file);
/* One of the plugins that come with wend. */
WEND_API const wend_plugin *wend_plugin_open_bundled(enum wend_plugin_kind kind, const char *name);
WEND_API void wend_plugin_close(const wend_plugin *plugin);

/* A plugin with its settings. */
typedef struct wend_rule {
    const wend_plugin *plugin;
    double parameters[WEND_MOST_PARAMETERS];
    double weight; /* multiplies a cost or a heuristic */
    void *user;    /* handed to the plugin in its context */
} wend_rule;

/* With a weight of 1 and each parameter's initial value. */
WEND_API wend_rule wend_rule_of(const wend_plugin *plugin);

#endif
