"""What the dashboards show. `docs/reference/dashboards.md` says what counts in each figure."""
