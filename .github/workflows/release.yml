# Builds what a release is made of. For a tag it also drafts the release, which a maintainer then publishes.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      # A school's computer may lack Visual C++'s runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          working-directory: python
          args: --release --out dist
      - name: Test the wheel
        run: |
          python -m pip install python/dist/*.whl --requirement python/tests/requirements.txt
          python -m pytest python/tests
      # The wheel's binary is the one that was tested, and on Linux it runs on old systems too.
      - name: Pack the command alone
        run: |
          mkdir dist "turtle-$TARGET"
          cp python/dist/*.whl dist
          cp "$(python -c 'import turtlekit_rs; print(turtlekit_rs.executable())')" README.md LICENSE "turtle-$TARGET"
          if [ "$RUNNER_OS" = Windows ]; then
            python -m zipfile -c "dist/turtle-$TARGET.zip" "turtle-$TARGET"
          else
            tar -czf "dist/turtle-$TARGET.tar.gz" "turtle-$TARGET"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist/*

  site:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - run: rustup target add wasm32-unknown-unknown
      - run: cargo xtask site
      - run: python3 -m zipfile -c playground.zip target/site/*
      - uses: actions/upload-artifact@v4
        with:
          name: site
          path: playground.zip

  draft:
    if: github.ref_type == 'tag'
    needs: [build, site]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
