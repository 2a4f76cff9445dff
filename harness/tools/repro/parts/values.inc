/* A value is right within `radius` of `nominal`. Nothing is known if that is infinite. */
typedef struct { double nominal, radius; } bounds;

static void expect_value(const char *what, int number, bounds expected, double observed) {
    if (isfinite(expected.nominal + expected.radius) &&
        !(fabs(observed - expected.nominal) <= expected.radius) && note_fault()) {
        printf("%s %d\n  expected %.9g, within %.2g\n  observed %.9g\n", what, number,
               expected.nominal, expected.radius, observed);
    }
}
