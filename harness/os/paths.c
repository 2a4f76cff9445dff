#include "os/paths.h"

#include "base/memory.h"
#include "base/text.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

path_kind path_kind_of(const char *path, size_t *size) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return NOTHING_THERE;
    }
    if (size) {
        *size = (size_t)status.st_size;
    }
    if (S_ISREG(status.st_mode)) {
        return REGULAR_FILE;
    }
    return S_ISDIR(status.st_mode) ? DIRECTORY : SPECIAL_FILE;
}

bool path_exists(const char *path) {
    return path_kind_of(path, NULL) != NOTHING_THERE;
}

bool is_program(const char *name) {
    if (strchr(name, '/')) {
        return path_kind_of(name, NULL) == REGULAR_FILE && access(name, X_OK) == 0;
    }
    bool found = false;
    for (const char *at = getenv("PATH"); at && !found; at = strchr(at, ':')) {
        at += *at == ':';
        const int length = (int)strcspn(at, ":");
        char *path = format_string("%.*s/%s", length ? length : 1, length ? at : ".", name);
        found = path_kind_of(path, NULL) == REGULAR_FILE && access(path, X_OK) == 0;
        free(path);
    }
    return found;
}

path_list find_files(const char *directory, const char *pattern) {
    text escaped = {0};
    for (const char *c = directory; *c; c++) {
        text_add(&escaped, "%s%c", strchr("*?[\\", *c) ? "\\" : "", *c);
    }
    text_add(&escaped, "/%s", pattern);
    glob_t found = {0};
    glob(escaped.data, 0, NULL, &found);
    const path_list list = {allocate(found.gl_pathc, sizeof(char *)), found.gl_pathc};
    for (size_t i = 0; i < list.count; i++) {
        list.paths[i] = copy_string(found.gl_pathv[i]);
    }
    globfree(&found);
    free(escaped.data);
    return list;
}

void path_list_free(path_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->paths[i]);
    }
    free(list->paths);
    *list = (path_list){0};
}
