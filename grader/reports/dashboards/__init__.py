"""What the dashboards show. `docs/reference/dashboards.md` defines each number."""
