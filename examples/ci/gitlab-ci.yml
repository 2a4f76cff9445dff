# Add to the .gitlab-ci.yml of a project that has frusta as the submodule third_party/frusta.
# Build and select your own driver before the line that runs it, and name it in DEVICE and
# RENDERER: Mesa falls back to llvmpipe by itself, so a broken GPU driver would pass.
frusta:
  image: debian:13
  parallel: 2
  variables:
    GIT_SUBMODULE_STRATEGY: normal
    DEVICE: llvmpipe # a part of a name that `frusta info` lists, such as radeonsi or renderD128
    RENDERER: "llvmpipe*"
  script:
    - >-
      third_party/frusta/scripts/run run --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL"
      --device "$DEVICE" --require-renderer "$RENDERER"
      --html frusta/report.html --json frusta/report.json --junit frusta/junit.xml
  artifacts:
    when: always
    paths: [frusta, frusta-failures]
    reports:
      junit: frusta/junit.xml
