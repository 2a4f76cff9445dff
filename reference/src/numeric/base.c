#include <frusta/base.h>

const char *frusta_status_text(frusta_status status) {
    switch (status) {
    case FRUSTA_OK:
        return "no error";
    case FRUSTA_ERROR_INVALID:
        return "invalid parameter";
    case FRUSTA_ERROR_SINGULAR:
        return "singular matrix";
    case FRUSTA_ERROR_LIMIT:
        return "past a stated limit";
    case FRUSTA_ERROR_MEMORY:
        return "out of memory";
    }
    return "unknown status";
}

const char *frusta_version(void) {
    return FRUSTA_VERSION;
}
