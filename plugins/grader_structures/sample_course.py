"""The assignments of the demonstration course."""

from typing import Any

ASSIGNMENTS: list[dict[str, Any]] = [
    {
        "title": "Moving loads and continuous beams",
        "problems": [
            {"type": "absolute-maximum-moment", "options": {}},
            {"type": "moment-distribution", "options": {}},
            {"type": "truss-influence", "options": {}},
        ],
    },
    {
        "title": "Tables and sketches, in US units",
        "problems": [
            {"type": "absolute-maximum-moment", "options": {"units": "US"}},
            {"type": "moment-distribution", "options": {"units": "US", "table": True}},
            {
                "type": "truss-influence",
                "options": {"units": "US", "sketch": True, "zero_force_members": True},
            },
        ],
    },
]
