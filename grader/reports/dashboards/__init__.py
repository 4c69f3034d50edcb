"""What the dashboards show. `docs/dashboards.md` says what counts in each figure."""
