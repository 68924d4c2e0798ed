#include <wend/plugin_host.h>

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

/* The plugin comes first, so that its address is that of the whole. */
typedef struct loaded {
    wend_plugin plugin;
    void *library;
} loaded;

static bool adopt(loaded *loaded, const wend_plugin *entry) {
    if (!entry) return wend_fail(WEND_PLUGIN_ERROR, "it has no symbol wend_plugin_entry; see wend/plugin.h");
    if (entry->version != WEND_PLUGIN_VERSION)
        return wend_fail(WEND_PLUGIN_ERROR,
                         "it is a plugin of version %u, and this wend loads version %d; rebuild it",
                         entry->version, WEND_PLUGIN_VERSION);
    wend_plugin *plugin = &loaded->plugin; /* fields that an older plugin lacks stay zero */
    memcpy(plugin, entry, entry->size < sizeof *plugin ? entry->size : sizeof *plugin);
    if (plugin->kind < WEND_COST || plugin->kind > WEND_HEURISTIC || !plugin->name || !plugin->evaluate)
        return wend_fail(WEND_PLUGIN_ERROR, "its wend_plugin_entry needs a kind, a name and evaluate");
    for (int i = 0; plugin->parameters && plugin->parameters[i].name; i++)
        if (i == WEND_MOST_PARAMETERS)
            return wend_fail(WEND_PLUGIN_ERROR, "it has more than %d parameters; end the list with {0}",
                             WEND_MOST_PARAMETERS);
    return true;
}

const wend_plugin *wend_plugin_open(const char *file) {
    loaded *loaded = wend_allocate(1, sizeof *loaded);
    if (!loaded) return NULL;
    char path[PATH_MAX]; /* without a slash, dlopen would search the system's folders */
    snprintf(path, sizeof path, "%s%s", strchr(file, '/') ? "" : "./", file);
    loaded->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!loaded->library) wend_set_error(WEND_PLUGIN_ERROR, "cannot load it as a plugin (%s)", dlerror());
    if (loaded->library && adopt(loaded, dlsym(loaded->library, "wend_plugin_entry"))) return &loaded->plugin;
    wend_prefix_error("%s", file);
    wend_plugin_close(&loaded->plugin);
    return NULL;
}

const wend_plugin *wend_plugin_open_bundled(enum wend_plugin_kind kind, const char *name) {
    const char *folder = kind == WEND_COST ? "cost" : kind == WEND_NEIGHBOURS ? "neighbours" : "heuristic";
    char file[PATH_MAX];
    snprintf(file, sizeof file, "%s/wend/plugins/%s/%s.so", wend_library_folder(), folder, name);
    return wend_plugin_open(file);
}

void wend_plugin_close(const wend_plugin *plugin) {
    loaded *closing = (loaded *)plugin;
    if (closing && closing->library) dlclose(closing->library);
    wend_free(closing);
}

wend_rule wend_rule_of(const wend_plugin *plugin) {
    wend_rule rule = {.plugin = plugin, .weight = 1};
    for (int i = 0; i < WEND_MOST_PARAMETERS && plugin->parameters && plugin->parameters[i].name; i++)
        rule.parameters[i] = plugin->parameters[i].initial;
    return rule;
}
