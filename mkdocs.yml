# pip install -e ".[docs]", then `mkdocs build` writes the site to site/, and `mkdocs serve` shows it.
site_name: thermo-core
site_description: Thermodynamic models written in Python, served as compiled property packages
use_directory_urls: false  # so that the pages also open from a folder, with no server
exclude_docs: .ipynb_checkpoints/

# A broken link or anchor, or a page that is not in the navigation, fails the build.
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

extra:
  run_notebooks: !ENV [THERMO_CORE_RUN_NOTEBOOKS, true]  # false builds their pages with no outputs

theme:
  name: material
  font: false  # the site loads nothing from another host
  icon:
    logo: material/thermometer
  features:
    - content.code.copy
    - navigation.footer
    - navigation.top
    - search.highlight
    - toc.follow
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      toggle: {icon: material/weather-night, name: Dark pages}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      toggle: {icon: material/weather-sunny, name: Light pages}
extra_css: [assets/manual.css]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}  # the anchors that GitHub makes

hooks:
  - manual/root_pages.py
  - manual/notebooks.py
  - manual/catalog.py

plugins:
  - search:
      separator: '[\s\-.,()]+'  # so that hydrate_point finds thermo_core.hydrate_point
  - mkdocstrings:
      handlers:
        python:
          paths: [., plugins]
          options:
            docstring_section_style: list
            extensions: [manual/docstrings.py]
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            line_length: 110
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_attribute_values: false
            show_bases: false
            show_if_no_docstring: true
            show_labels: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            signature_crossrefs: true

nav:
  - Home: index.md
  - Get started:
      - installing.md
      - A wet gas in field units: wet-gas.md
      - In Python: python.md
      - On the command line: command-line.md
      - On Windows: windows.md
  - Describe a fluid:
      - compounds.md
      - analyses.md
      - oils.md
      - e300.md
      - gas-quality.md
  - Choose a model:
      - choosing-a-model.md
      - When a number may be far off: doubts.md
      - mixtures.md
      - The models:
          - models/cubics.md
          - GERG-2008 and multi-fluid: models/reference.md
          - models/cpa.md
          - models/pc-saft.md
          - models/patel-teja.md
          - models/klc1-abt.md
          - models/activity.md
          - models/acid-dimers.md
          - models/fsac.md
          - PSRK and SCMR: models/psrk-scmr.md
          - models/constantinou-gani.md
      - Save a package: package-file.md
  - Find phases and properties:
      - envelope.md
      - solids.md
      - Transport properties: transport.md
      - many-points.md
      - property-tables.md
  - Design a column from data:
      - "Notebook: a column from measured data": notebooks/column.md
      - data-files.md
      - consistency.md
      - Fitting a model: fitting.md
      - diagrams.md
      - columns.md
  - Avoid hydrates:
      - "Notebook: the hydrate risk of a line": notebooks/hydrate-line.md
      - hydrates.md
      - hydrate-line.md
      - Scanning a flowsheet: hydrate-scan.md
      - hydrate-model.md
      - thf-hydrate.md
  - Run a flowsheet:
      - "Notebook: a flowsheet": notebooks/flowsheet.md
      - dwsim.md
      - dwsim-flowsheets.md
      - cape-open.md
      - biosteam.md
  - Add a model:
      - writing-a-plugin.md
      - kernels.md
      - plugin-reference.md
  - Reference:
      - Overview: reference/index.md
      - reference/packages.md
      - reference/models.md
      - reference/compounds.md
      - reference/boundaries.md
      - reference/gases.md
      - reference/oils.md
      - reference/measurements.md
      - reference/columns.md
      - reference/hydrates.md
      - reference/simulators.md
      - reference/model-functions.md
      - reference/commands.md
      - reference/plugins.md
      - reference/kernels.md
      - reference/plugin-commands.md
  - About:
      - speed.md
      - architecture.md
      - compatibility.md
      - Changelog: changelog.md
      - credits.md
