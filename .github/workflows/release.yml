name: Test and release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  # One compiler for every run, so that a tag builds the same next year.
  RUSTUP_TOOLCHAIN: 1.95.0

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-2025, macos-15]
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: cargo test --locked

  # This runs for every change, so that a tag is never the first to try it.
  site:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: >-
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
          --target wasm32-wasip1,x86_64-pc-windows-gnu,aarch64-apple-darwin,x86_64-apple-darwin
      - run: sudo apt-get update && sudo apt-get install -y binaryen mingw-w64
      - run: pip install -r dist/requirements.txt
      - run: cargo install --locked mdbook@0.5.2
      - run: dist/build site
      - uses: actions/upload-artifact@v7
        with:
          name: site
          path: site
          overwrite: true

  release:
    if: github.ref_type == 'tag'
    needs: [test, site]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
      pages: write
      id-token: write
    environment: github-pages
    env:
      GH_TOKEN: ${{ github.token }}
      # Pages refuses a run that has two artifacts of one name, as a second attempt would.
      PAGES_ARTIFACT: pages-${{ github.run_attempt }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v8
        with:
          name: site
          path: site
      - name: Check that the tag is the version, and take its part of the changelog
        run: |
          version=${GITHUB_REF_NAME#v}
          grep -qxF "version = \"$version\"" Cargo.toml
          awk -v version="$version" '/^## / { mine = ($2 == version); next } mine' CHANGELOG.md >notes.md
          test -s notes.md
      - name: Make the release, or renew its files
        run: |
          gh release view "$GITHUB_REF_NAME" >/dev/null ||
            gh release create "$GITHUB_REF_NAME" --verify-tag --notes-file notes.md
          gh release upload "$GITHUB_REF_NAME" --clobber \
            site/downloads/boxwood-* site/downloads/SHA256SUMS site/blender/*.zip
      - uses: actions/upload-pages-artifact@v5
        with:
          name: ${{ env.PAGES_ARTIFACT }}
          path: site
      - uses: actions/deploy-pages@v5
        with:
          artifact_name: ${{ env.PAGES_ARTIFACT }}
