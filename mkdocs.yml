site_name: fertifit
site_description: Smooth age-specific fertility rates, fit curves to them, and project births.
site_dir: build/manual
# Pages open from a disk, with no server, and load nothing from another host.
use_directory_urls: false
theme:
  name: material
  font: false
  palette:
    primary: blue grey
  features: [content.code.copy, navigation.footer, navigation.tabs]
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Start:
      - index.md
      - tutorial.md
  - Guides:
      - guides/graduate.md
      - guides/small-areas.md
      - guides/extract.md
      - guides/single-ages.md
      - guides/projection.md
      - guides/regions.md
      - guides/cohorts.md
      - guides/census.md
      - guides/surveys.md
      - guides/your-file.md
      - guides/charts.md
      - guides/audit.md
  - Methods:
      - methods/choosing.md
      - methods/smoothed-rates.md
      - methods/fitting.md
      - methods/comparing.md
      - methods/smoothing.md
      - methods/preparation.md
      - methods/splitting.md
      - methods/projections.md
      - methods/regions.md
      - methods/cohorts.md
      - methods/census.md
      - methods/marital-duration.md
      - methods/reading.md
      - methods/accuracy-and-speed.md
      - methods/published-results.md
      - methods/glossary.md
      - methods/bibliography.md
  - Reference:
      - reference/web-page.md
      - reference/command-line.md
      - reference/commands.md
      - reference/python.md
      - reference/functions.md
      - reference/r.md
      - reference/http.md
      - reference/routes.md
      - reference/clients.md
      - reference/files.md
      - reference/results.md
      - reference/models.md
      - reference/notices.md
      - reference/deployment.md
  - Contributing:
      - contributing.md
      - architecture.md
