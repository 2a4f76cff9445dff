# Save as .github/workflows/frusta.yml in a project that has frusta as the submodule
# third_party/frusta. Build and select your own driver before the step that runs it, and name it in
# DEVICE and RENDERER: Mesa falls back to llvmpipe by itself, so a broken GPU driver would pass.
name: frusta
on: [push, pull_request]

jobs:
  frusta:
    runs-on: ubuntu-latest
    container: debian:13
    env:
      DEVICE: llvmpipe # a part of a name that `frusta info` lists, such as radeonsi or renderD128
      RENDERER: "llvmpipe*"
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
        with:
          submodules: true
      - run: >-
          third_party/frusta/scripts/run run --shard ${{ matrix.shard }}/2
          --device "$DEVICE" --require-renderer "$RENDERER"
          --html frusta/report.html --json frusta/report.json --junit frusta/junit.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: frusta-${{ matrix.shard }}
          path: |
            frusta
            frusta-failures
