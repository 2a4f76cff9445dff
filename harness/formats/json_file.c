#include "formats/json_file.h"

#include "os/file.h"

#include <stdlib.h>
#include <string.h>

json_t *read_json(const char *path, size_t limit, error *err) {
    bytes content;
    if (!read_text(path, limit, &content, err)) {
        return NULL;
    }
    json_t *value = NULL;
    if (content.data[strspn(content.data, " \t\n")]) {
        value = parse_json(input_name(path), content.data, content.size, err);
    } else {
        fail(err, "%s: the file is empty; expected JSON", input_name(path));
    }
    free(content.data);
    return value;
}

bool write_json(const char *path, const json_t *value, size_t flags, error *err) {
    output out;
    if (!output_open(&out, path, err)) {
        return false;
    }
    if (json_dumpf(value, out.stream, flags) != 0 && !ferror(out.stream)) {
        output_discard(&out);
        return fail(err, "%s: the value cannot be written as JSON", path);
    }
    fputc('\n', out.stream);
    return output_commit(&out, err);
}
