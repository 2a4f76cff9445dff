# Prints a scene file for scripts/nearness: `count` random scenes of one `kind`. Each has a single
# primitive, so that a pixel's bounds are that primitive's alone.

# Park and Miller's generator, which is exact in binary64, so every awk gives the same scenes.
function between(low, high) {
    state = state * 48271 % 2147483647
    return low + (high - low) * state / 2147483647
}

# The object position that lands at NDC (x, y), at this distance in front of the eye.
function vertex(x, y, distance,    eye_x, eye_y, eye_z) {
    eye_x = x * distance * 0.75 - shift_x
    eye_y = y * distance * 0.5 - shift_y
    eye_z = -distance - shift_z
    return sprintf("[%.9g, %.9g, %.9g]", cos(turn) * eye_x - sin(turn) * eye_z, eye_y,
                   sin(turn) * eye_x + cos(turn) * eye_z)
}

# Three corners around the middle of the view, at a distance in NDC from `least` to `most`.
function place_corners(least, most,    i, start, angle, radius) {
    start = between(0, 6.28)
    for (i = 0; i < 3; i++) {
        angle = start + 2.09 * i + between(-0.6, 0.6)
        radius = between(least, most)
        x[i] = radius * cos(angle)
        y[i] = radius * sin(angle)
        d[i] = between(1, 12)
    }
}

function choose_corners(    share) {
    if (kind ~ /sides/) {
        place_corners(0.7, 3)
        x[0] = x[0] < 0 ? x[0] - 1 : x[0] + 1
    } else if (kind == "far_outside") {
        place_corners(10, 300)
    } else {
        place_corners(0.3, 0.95)
    }
    if (kind ~ /level/) {
        d[1] = d[2] = d[0]
    } else if (kind == "near_far") {
        d[0] = between(0.1, 0.45)
        d[1] = between(20, 80)
    } else if (kind == "behind_eye") {
        d[0] = between(-6, -0.5)
    } else if (kind == "sliver") {
        share = between(0.2, 0.8)
        x[2] = x[0] + share * (x[1] - x[0]) + 0.01 * (y[1] - y[0])
        y[2] = y[0] + share * (y[1] - y[0]) - 0.01 * (x[1] - x[0])
    }
}

function geometry(    first, second, third) {
    first = vertex(x[0], y[0], d[0])
    second = vertex(x[1], y[1], d[1])
    third = vertex(x[2], y[2], d[2])
    if (kind == "points") {
        return "\"points\": [" first "]"
    }
    if (kind == "lines") {
        return "\"lines\": [" first ", " second "]"
    }
    return "\"triangles\": [" first ", " second ", " third "]"
}

function extras(    a, b) {
    a = between(-1, 1)
    b = between(-1, 1)
    if (kind == "user_plane") {
        return sprintf(", \"state\": {\"clip_planes\": [[%.4f, %.4f, 0.02, 0.2]]}", a, b)
    }
    if (kind ~ /offset/) {
        return sprintf(", \"state\": {\"polygon_offset\": {\"factor\": %.4f, \"units\": %.4f}}",
                       2 * a, 8 * b)
    }
    if (kind ~ /attribute/) {
        return sprintf(", \"attribute\": [%.4f, %.4f, 0.7]", a, b)
    }
    return kind == "points" ? ", \"state\": {\"point_size\": 3}" : \
           kind == "lines"  ? ", \"state\": {\"line_width\": 5}" : ""
}

# The matrices are given finished, as an adapter gets them. The bounds of `rotate` or `frustum` would
# also allow for ways of building them, which no adapter can try.
function matrix(entries) {
    return "[{\"matrix\": [" entries "]}]"
}

BEGIN {
    CONVFMT = "%.17g"
    state = 20240229
    near = 0.5
    far = 37
    probe = kind ~ /attribute/ ? "attribute" : kind == "inverse_w" ? "frag_coord" : "none"
    projection = matrix(4 / 3 ",0,0,0, 0,2,0,0, 0,0," (far + near) / (near - far) ",-1, 0,0," \
                        2 * far * near / (near - far) ",0")
    printf "{\"format\": 1, \"size\": [96, 64], \"probe\": \"%s\",\n", probe
    printf "\"projection\": %s,\n\"sweep\": [{\n", projection
    for (scene = 1; scene <= count; scene++) {
        shift_x = between(-2, 2)
        shift_y = between(-2, 2)
        shift_z = between(-6, -2)
        turn = between(-3, 3)
        view = matrix("1,0,0,0, 0,1,0,0, 0,0,1,0, " shift_x "," shift_y "," shift_z ",1")
        model = matrix(cos(turn) ",0," (-sin(turn)) ",0, 0,1,0,0, " sin(turn) ",0," cos(turn) \
                       ",0, 0,0,0,1")
        choose_corners()
        printf "\"%d\": {\"view\": %s, \"draws\": [{\"model\": %s, %s%s}]}%s\n", scene, view, model,
               geometry(), extras(), (scene < count ? "," : "")
    }
    print "}]}"
}
