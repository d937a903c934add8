# The test boards' own manifest, which freezes nothing.
