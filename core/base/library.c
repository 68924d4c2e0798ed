/* Which wend this is, and where it is installed. */
#include <wend/base.h>

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static char folder[PATH_MAX];

/* At load time, since the name that the loader has may be relative to a folder that is later left. */
__attribute__((constructor)) static void find_folder(void) {
    Dl_info found;
    bool named = dladdr(folder, &found) && found.dli_fname && strchr(found.dli_fname, '/');
    if (!realpath(named ? found.dli_fname : "/proc/self/exe", folder)) folder[0] = '\0';
    char *slash = strrchr(folder, '/');
    if (slash) *slash = '\0';
}

const char *wend_library_folder(void) { return folder; }

const char *wend_version(void) { return WEND_VERSION; }
