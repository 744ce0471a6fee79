"""What MkDocs needs to build the manual from docs/: see `hooks` in mkdocs.yml."""
