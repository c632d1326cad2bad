"""Fixtures that tests in any folder may use."""

pytest_plugins = ["tests.browser"]
