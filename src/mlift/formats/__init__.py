"""One reader per file format, over one shared text layer."""
