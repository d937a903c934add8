# Copy to .github/workflows/, and set the two lines under env.
name: bandpath
on: [push, pull_request]
permissions:
  contents: read
env:
  BANDPATH: ./third_party/bandpath # a clone or submodule of bandpath, or git+URL@COMMIT
  SPEC: model.toml
jobs:
  artifact:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          submodules: true
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install
        run: |
          pip install "$BANDPATH"
          pip install "bandpath[board,formats]" # the extras of the one that is installed
      - name: Check the committed artifact
        run: bandpath check "$SPEC"
      - name: Rebuild it, and compare it with the exact solver
        run: |
          bandpath build "$SPEC" -o rebuilt.bpd
          bandpath verify rebuilt.bpd
      - name: Bundle it for a board
        run: bandpath bundle rebuilt.bpd -o bundle
      - uses: actions/upload-artifact@v6
        with:
          name: bundle
          path: bundle
