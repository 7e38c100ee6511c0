# On a tag such as v1.2.3: builds the downloads, attaches them to a draft release, and deploys the page.
# It publishes nothing to a registry. See docs/install.md.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        include:
          # The oldest Ubuntu at hand, because a program needs a C library as new as the one it was built with.
          - { system: ubuntu-22.04, parts: program wheel sdist web }
          - { system: windows-latest, parts: program wheel }
          - { system: macos-latest, parts: program wheel }
    runs-on: ${{ matrix.system }}
    steps:
      # The samples are compared byte for byte, and the page's script is hashed.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Check that the tag is the version
        run: grep --quiet --line-regexp --fixed-strings "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - name: Install the tools
        run: |
          rustup toolchain install stable --profile minimal --target wasm32-unknown-unknown --no-self-update
          rustup default stable
          python -m pip install "$(grep ^maturin= .ci/requirements.txt)"
      - name: Build
        env:
          PARTS: ${{ matrix.parts }}
        run: |
          read -ra parts <<<"$PARTS"
          python scripts/release.py "${parts[@]}"
      - name: Convert a note with the program and with the wheel
        run: |
          target/release/parapara convert tests/release/samples/note.ppm -o target/program.mp4
          python -m pip install target/dist/*.whl
          python -m parapara convert tests/release/samples/note.ppm -o target/wheel.mp4
          cmp target/program.mp4 target/wheel.mp4
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.system }}
          path: target/dist
          if-no-files-found: error
      - if: contains(matrix.parts, 'web')
        uses: actions/upload-pages-artifact@v4
        with:
          path: target/web/site

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: dist-*
          merge-multiple: true
      - name: Check the sums, and draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum --check ./*.sha256
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --title "parapara ${GITHUB_REF_NAME#v}" ./*

  site:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      id-token: write
      pages: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4
