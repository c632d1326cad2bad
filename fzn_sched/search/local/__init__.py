"""Local search on a project, outside the engine. It proposes schedules, and the engine confirms them."""
