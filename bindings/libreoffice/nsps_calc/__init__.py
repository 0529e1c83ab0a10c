"""Flash Fill for LibreOffice Calc. `job` is the place to start reading."""
